package ironvow.limits;

import static ironvow.limits.Limits.DEFAULT;
import static ironvow.limits.Limits.INLINE;
import static ironvow.limits.Limits.assertFlatMemory;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import ironvow.support.EngineThreads;
import ironvow.support.Eventually;
import ironvow.support.Forked;
import ironvow.support.Memory;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** What is finished or abandoned takes no memory, in the heap or outside it. */
class LeakTest {
  @Forked(value = Memory.FIXED_64_MB, checkJni = false)
  @EnabledOnOs(OS.LINUX)
  void tenMillionAbandonedPromisesThatCaptureTheirDeferredAreCollected() throws Throwable {
    assertFlatMemory(
        10_000_000,
        () -> {
          Deferred<Integer> abandoned = new Deferred<>();
          abandoned.getPromise().map(n -> abandoned);
        });
  }

  @Forked(value = Memory.FIXED_64_MB, checkJni = false)
  @EnabledOnOs(OS.LINUX)
  void cancelledTasksOfTheDefaultSchedulerLeaveNothing() throws Throwable {
    assertFlatMemory(
        1_000_000,
        () -> DEFAULT.scheduledExecutor().schedule(() -> 0, 12, TimeUnit.HOURS).cancel(false));
  }

  @Forked(value = Memory.FIXED_64_MB, checkJni = false)
  @EnabledOnOs(OS.LINUX)
  void waitersThatArriveInterruptedLeaveNothing() throws Throwable {
    Promise<Integer> pending = DEFAULT.<Integer>deferred().getPromise();
    assertFlatMemory(
        200_000,
        () -> {
          Thread.currentThread().interrupt();
          assertThrows(InterruptedException.class, pending::getValue);
        });
  }

  @Forked(value = Memory.FIXED_64_MB, checkJni = false)
  @EnabledOnOs(OS.LINUX)
  @Tag("sweep")
  void waitersInterruptedWhileParkedLeaveNothing() throws Throwable {
    Deferred<Integer> source = DEFAULT.deferred();
    List<Waiter> waiters = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      waiters.add(new Waiter(source.getPromise()));
    }
    assertFlatMemory(
        2_000,
        () -> {
          for (Waiter waiter : waiters) {
            waiter.interruptOnceParked();
          }
        });
    source.resolve(7);
    for (Waiter waiter : waiters) {
      assertEquals(7, waiter.value.get());
    }
  }

  /** Waits again after each interrupt, as Felix SCR does. */
  private static final class Waiter {
    private final AtomicInteger caught = new AtomicInteger();
    private final FutureTask<Integer> value;
    private final Thread thread;
    private int sent;

    Waiter(Promise<Integer> promise) {
      value = new FutureTask<>(() -> insistOn(promise));
      thread = new Thread(value);
      thread.start();
    }

    private Integer insistOn(Promise<Integer> promise) throws Exception {
      while (true) {
        try {
          return promise.getValue();
        } catch (InterruptedException e) {
          caught.incrementAndGet();
        }
      }
    }

    void interruptOnceParked() {
      Eventually.holds(
          "the waiter parks again",
          () -> caught.get() == sent && thread.getState() == Thread.State.WAITING);
      sent++;
      thread.interrupt();
    }
  }

  @Forked
  @Tag(Limits.BOTH_MODES)
  void threadsThatAnApplicationStartedDoNotKeepItsClassLoader() throws Throwable {
    WeakReference<ClassLoader> loader = Isolated.withSharedEngine(UsesDefaultThreads.class);
    EngineThreads.keepAliveDuring(
        PromiseFactory.class,
        () -> Eventually.collected("the loader is", Eventually.PATIENCE, List.of(loader)));
  }

  @Forked
  void settledPromisesLetGoOfTheirCallbacksSourcesAndSiblings() throws Exception {
    for (PromiseFactory factory : List.of(INLINE, DEFAULT)) {
      List<WeakReference<?>> spent = new ArrayList<>();
      Promise<Integer> kept = settleAmongOthers(factory, spent);
      Eventually.collected("a spent object is", Eventually.PATIENCE, spent);
      Reference.reachabilityFence(kept);
    }
  }

  private static Promise<Integer> settleAmongOthers(
      PromiseFactory factory, List<WeakReference<?>> spent) throws Exception {
    Deferred<Object> source = factory.deferred();
    Object captured = new Object();
    Promise<Object> before = source.getPromise().map(value -> value);
    Promise<Integer> kept = source.getPromise().map(value -> captured.equals(value) ? 0 : 7);
    Promise<Object> after = source.getPromise().map(value -> value);
    Promise<Integer> dependent = kept.map(n -> n);
    Object value = new Object();
    source.resolve(value);
    assertEquals(7, dependent.getValue());
    for (Object object : List.of(source.getPromise(), value, captured, before, after, dependent)) {
      spent.add(new WeakReference<>(object));
    }
    return kept;
  }
}
