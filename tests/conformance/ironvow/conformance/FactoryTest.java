package ironvow.conformance;

import static java.util.Arrays.asList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.osgi.util.promise.PromiseFactory.Option.CALLBACKS_EXECUTOR_THREAD;

import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;
import org.osgi.util.promise.Promises;

/** The factory's accessors, submit and resolvedWith, and the static forms in Promises. */
class FactoryTest extends Conformance {
  @Test
  void callersExecutorsAreReturnedAsTheyWereGiven() {
    Executor executor = new SteppedExecutor();
    ScheduledExecutorService scheduler = new SteppedScheduler();
    assertSame(executor, new PromiseFactory(executor).executor());
    assertSame(executor, new PromiseFactory(executor, scheduler).executor());
    assertSame(scheduler, new PromiseFactory(null, scheduler).scheduledExecutor());
  }

  @Test
  void factoriesShareTheDefaultExecutors() {
    PromiseFactory one = new PromiseFactory(null);
    PromiseFactory other = new PromiseFactory(null, null, CALLBACKS_EXECUTOR_THREAD);
    assertNotNull(one.executor());
    assertNotNull(one.scheduledExecutor());
    assertSame(one.executor(), other.executor());
    assertSame(one.scheduledExecutor(), other.scheduledExecutor());
  }

  @Test
  void inlineExecutorJustRunsTheTask() {
    Executor inline = PromiseFactory.inlineExecutor();
    inline.execute(() -> seen.add(Thread.currentThread()));
    assertSeen(Thread.currentThread());
    assertSame(thrown, assertThrows(Error.class, () -> inline.execute(this::raise)));
  }

  @EveryMode
  void submitTakesWhatTheTaskReturnsOrThrows(Mode mode) throws Exception {
    PromiseFactory factory = mode.factory();
    Callable<Object> failing =
        () -> {
          throw failure;
        };
    assertSame(VALUE, factory.submit(() -> VALUE).getValue());
    assertNull(factory.submit(() -> null).getValue());
    assertSame(failure, factory.submit(failing).getFailure());
    assertSame(thrown, factory.submit(this::raise).getFailure());
  }

  @EveryMode
  void submitRunsTheTaskOnTheExecutor(Mode mode) throws Exception {
    Thread thread = mode.factory().submit(Thread::currentThread).getValue();
    assertEquals(mode.isInline(), thread == Thread.currentThread());
  }

  @WithAndWithoutOption
  void submitFailsWithWhatTheExecutorThrows(boolean option) throws Exception {
    for (RuntimeException e : asList(new RejectedExecutionException(), new SecurityException())) {
      Executor refusing =
          task -> {
            throw e;
          };
      assertSame(e, Mode.factory(refusing, null, option).submit(() -> seen.add(e)).getFailure());
    }
    assertSeen();
  }

  @EverySource
  void resolvedWithTakesEitherOutcome(Sources s) throws Exception {
    assertSame(VALUE, s.valueOf(s.factory.resolvedWith(s.resolved(VALUE))));
    assertSame(failure, s.failureOf(s.factory.resolvedWith(s.failed(failure))));
  }

  @Test
  void promisesMakesSettledPromises() throws Exception {
    assertSame(VALUE, Promises.resolved(VALUE).getValue());
    assertNull(Promises.resolved(null).getValue());
    assertSame(failure, Promises.failed(failure).getFailure());
  }

  @Test
  void plainDeferredUsesTheDefaultExecutor() throws Exception {
    Deferred<Object> deferred = new Deferred<>();
    Promise<Thread> thread = deferred.getPromise().map(v -> Thread.currentThread());
    deferred.resolve(VALUE);
    assertNotSame(Thread.currentThread(), thread.getValue());
    assertTrue(thread.getValue().isDaemon());
  }
}
