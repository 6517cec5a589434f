package ironvow.support;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.ref.Reference;
import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits that poll, and so do not depend on the wake-ups of the engine under test. */
public final class Eventually {
  /** Long enough for a loaded machine: only a failing test waits this long. */
  public static final Duration PATIENCE = Duration.ofSeconds(30);

  private Eventually() {}

  /** Fails with {@code claim} unless the condition comes to hold. */
  public static void holds(String claim, BooleanSupplier condition) {
    assertTrue(within(PATIENCE, condition), () -> "never came true: " + claim);
  }

  /** Tells whether the condition came to hold in time. */
  public static boolean within(Duration limit, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      long waited = System.nanoTime() - start;
      if (waited > limit.toNanos()) {
        return condition.getAsBoolean();
      }
      LockSupport.parkNanos(Math.min(waited / 4, 200_000_000));
    }
    return true;
  }

  /** Collects garbage until all the referents are gone, and fails if that takes too long. */
  public static void collected(
      String what, Duration limit, Collection<? extends Reference<?>> references) {
    BooleanSupplier gone =
        () -> {
          System.gc();
          return references.stream().allMatch(reference -> reference.get() == null);
        };
    assertTrue(within(limit, gone), what + " still held " + limit.getSeconds() + " s later");
  }

  /** Sleeps where no interrupt is expected. */
  public static void sleep(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
