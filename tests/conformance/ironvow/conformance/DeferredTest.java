package ironvow.conformance;

import static java.util.Arrays.asList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** Settling a promise, once, and waiting for it. */
class DeferredTest extends Conformance {
  @EveryMode
  void deferredHasOnePromiseThatIsPendingUntilSettled(Mode mode) {
    Deferred<Object> deferred = mode.factory().deferred();
    Promise<Object> promise = deferred.getPromise();
    Promise<Object> derived = promise.map(v -> v);
    assertFalse(promise.isDone());
    assertFalse(derived.isDone());
    deferred.resolve(VALUE);
    assertTrue(promise.isDone());
    assertSame(promise, deferred.getPromise());
  }

  @EveryMode
  void secondSettlingThrowsAndChangesNothing(Mode mode) throws Exception {
    Deferred<Object> resolved = mode.factory().deferred();
    Deferred<Object> failed = mode.factory().deferred();
    resolved.resolve(VALUE);
    failed.fail(failure);
    for (Deferred<Object> deferred : asList(resolved, failed)) {
      assertAlreadyResolved(assertThrows(Exception.class, () -> deferred.resolve(OTHER)));
      assertAlreadyResolved(assertThrows(Exception.class, () -> deferred.fail(thrown)));
    }
    assertSame(VALUE, resolved.getPromise().getValue());
    assertSame(failure, failed.getPromise().getFailure());
  }

  @EveryMode
  void oneOfTwoResolversWinsAndTheLoserSeesItDone(Mode mode) throws Exception {
    int rounds = 200;
    List<Deferred<Object>> deferreds =
        Stream.generate(mode.factory()::deferred).limit(rounds).collect(Collectors.toList());
    CyclicBarrier together = new CyclicBarrier(2);
    Callable<Object> resolver =
        () -> {
          for (Deferred<Object> deferred : deferreds) {
            together.await();
            try {
              deferred.resolve(Thread.currentThread());
            } catch (IllegalStateException e) {
              Promise<Object> promise = deferred.getPromise();
              seen.add(promise.isDone() && promise.getValue() != Thread.currentThread());
            }
          }
          return null;
        };
    FutureTask<Object> rival = new FutureTask<>(resolver);
    new Thread(rival).start();
    resolver.call();
    rival.get();
    assertEquals(Collections.nCopies(rounds, true), seen);
  }

  @EverySource
  void resolveWithPassesEitherOutcomeOnAndReportsSuccess(Sources s) throws Exception {
    Deferred<Object> good = s.factory.deferred();
    Deferred<Object> bad = s.factory.deferred();
    assertNull(s.valueOf(good.resolveWith(s.resolved(VALUE))));
    assertNull(s.valueOf(bad.resolveWith(s.failed(failure))));
    assertTrue(good.getPromise().isDone() && bad.getPromise().isDone());
    assertSame(VALUE, s.valueOf(good.getPromise()));
    assertSame(failure, s.failureOf(bad.getPromise()));
  }

  @EverySource
  void resolveWithReportsSecondSettlingInItsPromise(Sources s) throws Exception {
    Deferred<Object> deferred = s.factory.deferred();
    deferred.resolve(VALUE);
    assertAlreadyResolved(s.failureOf(deferred.resolveWith(s.resolved(OTHER))));
    assertAlreadyResolved(s.failureOf(deferred.resolveWith(s.failed(failure))));
    assertAlreadyResolved(s.failureOf(deferred.resolveWith(s.resolved(OTHER).toCompletionStage())));
    assertSame(VALUE, s.valueOf(deferred.getPromise()));
  }

  @EveryMode
  void resolveMayOvertakePendingResolveWith(Mode mode) throws Exception {
    Deferred<Object> source = mode.factory().deferred();
    Deferred<Object> deferred = mode.factory().deferred();
    Promise<Void> report = deferred.resolveWith(source.getPromise());
    deferred.resolve(VALUE);
    assertFalse(report.isDone());
    source.resolve(OTHER);
    assertAlreadyResolved(report.getFailure());
    assertSame(VALUE, deferred.getPromise().getValue());
  }

  @EveryMode
  void deferredResolvedWithItselfStaysOpen(Mode mode) throws Exception {
    Deferred<Object> deferred = mode.factory().deferred();
    Promise<Void> report = deferred.resolveWith(deferred.getPromise());
    assertFalse(deferred.getPromise().isDone());
    deferred.resolve(VALUE);
    assertAlreadyResolved(report.getFailure());
  }

  @EveryMode
  void settlingWakesEveryWaiter(Mode mode) throws Exception {
    Deferred<Object> deferred = mode.factory().deferred();
    Promise<Object> promise = deferred.getPromise();
    Future<Object> first = waiter(promise::getValue);
    Future<Object> second = waiter(promise::getValue);
    Future<Object> third = waiter(promise::getFailure);
    deferred.resolve(VALUE);
    assertSame(VALUE, first.get());
    assertSame(VALUE, second.get());
    assertNull(third.get());
  }

  @EveryMode
  void waiterWakesWhileEarlierCallbackStillRuns(Mode mode) throws Exception {
    Deferred<Object> deferred = mode.factory().deferred();
    CompletableFuture<Future<Object>> waiting = new CompletableFuture<>();
    Promise<Object> relayed = deferred.getPromise().map(v -> waiting.get().get());
    waiting.complete(waiter(deferred.getPromise()::getValue));
    deferred.resolve(VALUE);
    assertSame(VALUE, relayed.getValue());
  }

  @EveryMode
  void interruptEndsWaitClearsTheFlagAndAllowsRetry(Mode mode) throws Exception {
    Deferred<Object> deferred = mode.factory().deferred();
    CompletableFuture<Thread> thread = new CompletableFuture<>();
    Future<Object> retried =
        waiter(
            () -> {
              thread.complete(Thread.currentThread());
              assertThrows(InterruptedException.class, deferred.getPromise()::getValue);
              seen.add(Thread.currentThread().isInterrupted());
              return deferred.getPromise().getValue();
            });
    thread.get().interrupt();
    awaitSeen(false);
    deferred.resolve(VALUE);
    assertSame(VALUE, retried.get());
  }

  @EverySource
  void earlierInterruptThrowsUnlessThePromiseWasBornSettled(Sources s) throws Exception {
    Promise<Object> good = s.resolved(VALUE);
    Promise<Object> bad = s.failed(failure);
    for (Callable<?> read : Arrays.<Callable<?>>asList(good::getValue, bad::getFailure)) {
      Thread.currentThread().interrupt();
      if (s.state == Sources.State.BORN_SETTLED) {
        assertNotNull(read.call());
        assertTrue(Thread.interrupted());
      } else {
        assertThrows(InterruptedException.class, read::call);
        assertFalse(Thread.interrupted());
      }
    }
  }

  @EverySource
  void operatorsWorkOnAnInterruptedThreadAndKeepItsFlag(Sources s) throws Exception {
    Thread.currentThread().interrupt();
    Promise<Object> proxy = ForeignPromise.forwardingTo(s.resolved(VALUE));
    Promise<Object> end = s.failed(failure).fallbackTo(proxy).map(v -> v);
    Promise<List<Object>> all = s.factory.all(asList(end, proxy));
    s.settle();
    assertTrue(Thread.interrupted());
    assertEquals(asList(VALUE, VALUE), s.valueOf(all));
  }

  @EveryMode
  void monitorsOfDeferredAndPromiseAreLeftToClients(Mode mode) throws Exception {
    Deferred<Object> deferred = mode.factory().deferred();
    Promise<Object> promise = deferred.getPromise();
    Promise<Object> derived = promise.map(v -> v);
    FutureTask<Object> work =
        new FutureTask<>(
            () -> {
              promise.timeout(AN_HOUR).onResolve(() -> {});
              deferred.resolve(VALUE);
              return derived.map(v -> promise.getValue()).getValue();
            });
    synchronized (deferred) {
      synchronized (promise) {
        synchronized (derived) {
          new Thread(work).start();
          assertSame(VALUE, work.get());
        }
      }
    }
  }

  /** Starts {@code read} on a thread of its own, and returns once that thread is blocked. */
  private static Future<Object> waiter(Callable<Object> read) throws InterruptedException {
    FutureTask<Object> task = new FutureTask<>(read);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    await(() -> thread.getState() != Thread.State.RUNNABLE);
    assertFalse(task.isDone());
    return task;
  }

  private static void assertAlreadyResolved(Throwable refusal) {
    assertEquals("java.lang.IllegalStateException: Already resolved", String.valueOf(refusal));
  }
}
