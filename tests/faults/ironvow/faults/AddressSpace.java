package ironvow.faults;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.osgi.util.promise.TimeoutException;

/** Makes the system refuse new threads: their stacks are huge, and the address space is used up. */
final class AddressSpace {
  static final String HUGE_STACKS =
      "-Xss512m -Xmx64m -XX:+UseSerialGC -XX:CompressedClassSpaceSize=64m -Xlog:disable"
          + " -XX:ReservedCodeCacheSize=32m -XX:-UseDynamicNumberOfCompilerThreads";

  /** Room for a full pool and its timers, on such stacks. */
  static final int GIGABYTES = 80;

  private static final long STACK = 512 << 20;

  private final Semaphore release = new Semaphore(0);
  private final List<Thread> hogs = new ArrayList<>();

  private AddressSpace() {}

  /** Leaves less than one default stack free, but enough for the JVM's own needs. */
  static AddressSpace useUp() throws InterruptedException {
    AddressSpace cushion = new AddressSpace();
    cushion.take(1, STACK / 4);
    AddressSpace rest = new AddressSpace();
    assertThrows(OutOfMemoryError.class, () -> rest.take(2 * GIGABYTES, STACK));
    assertThrows(OutOfMemoryError.class, () -> rest.take(2, STACK / 2));
    cushion.giveBack();
    return rest;
  }

  /** A timer that is refused may fire at once, as one that a scheduler rejects does. */
  static boolean isRefusal(Throwable fault) {
    return fault instanceof OutOfMemoryError
        || fault instanceof RejectedExecutionException
        || fault instanceof TimeoutException;
  }

  void giveBack() throws InterruptedException {
    release.release(hogs.size());
    for (Thread hog : hogs) {
      hog.join();
    }
  }

  private void take(int threads, long stack) {
    for (int i = 0; i < threads; i++) {
      Thread hog = new Thread(null, release::acquireUninterruptibly, "hog", stack);
      hog.start();
      hogs.add(hog);
    }
  }
}
