package ironvow.trace;

import static ironvow.trace.Warnings.TRACING;
import static ironvow.trace.Warnings.assertInOrder;
import static ironvow.trace.Warnings.line;
import static ironvow.trace.Warnings.onThread;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import ironvow.support.Forked;
import java.lang.ref.Reference;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Each mistake gets one warning, which points at its lines. */
class FindingsTest {
  private final Warnings warnings = new Warnings();
  private final PromiseFactory inline = new PromiseFactory(PromiseFactory.inlineExecutor());

  @Forked(TRACING)
  void stuckPromiseIsFollowedThroughAllAndFlatMapToItsDeferred() {
    String[] lines = {line(1), line(2), line(3)};
    Deferred<Integer> root = inline.deferred();
    Promise<Integer> middle = inline.resolved(1).flatMap(n -> root.getPromise());
    Promise<?> top = inline.all(List.of(inline.resolved(1), middle));
    onThread("one\nWARNING: forged", () -> top.getValue());
    String report = warnings.take("nobody has resolved", lines[0], lines[1], lines[2]);
    assertInOrder(report, "Deferred at", " s old", "flatMap at", "all at");
    assertInOrder(report, "all at", "thread \"one\\nWARNING: forged\"", " s in getValue", line(-3));
    warnings.assertNoMore();
    Reference.reachabilityFence(root);
  }

  @Forked(TRACING)
  void eachKindOfRootIsNamed() {
    Semaphore never = new Semaphore(0);
    List<Object> kept = new ArrayList<>();
    Callable<Object> block =
        () -> {
          never.acquire();
          return null;
        };
    Executor busy = task -> onThread("busy", Executors.callable(task));
    onThread("1", new PromiseFactory(busy).submit(block)::getValue);
    onThread("2", new PromiseFactory(kept::add).submit(() -> 1)::getValue);
    CompletableFuture<Object> future = new CompletableFuture<>();
    onThread("3", inline.resolvedWith(future)::getValue);
    onThread("4", inline.resolved(1).flatMap(n -> Warnings.foreign(null))::getValue);
    ScheduledExecutorService scheduler = Executors.newSingleThreadScheduledExecutor();
    scheduler.submit(block);
    onThread("5", new PromiseFactory(null, scheduler).resolved(1).delay(1)::getValue);
    Deferred<Integer> shared = inline.deferred();
    shared.getPromise().map(n -> block.call());
    onThread("6", shared.getPromise().filter(n -> true)::getValue);
    onThread("resolver", Executors.callable(() -> shared.resolve(1)));
    Deferred<Integer> proxied = inline.deferred();
    onThread("7", inline.resolvedWith(Warnings.foreign(proxied.getPromise()))::getValue);
    kept.add(proxied);

    warnings.take(
        "a callback has been running", "\"busy\"", "Semaphore.acquire", "submit", "\"1\"");
    warnings.take("an executor has not run the task", "submit at", "\"2\"");
    warnings.take("promise, java.util.concurrent.CompletableFuture", "resolvedWith at", "\"3\"");
    assertInOrder(warnings.take("\"4\""), "has not called back", "Proxy", "flatMap at");
    warnings.take("a scheduler has not run a timer", "delay at", "\"5\"");
    warnings.take("an earlier callback", "filter at", "\"6\"");
    warnings.take("nobody has resolved", "Deferred at", "a foreign promise, ", "Proxy", "\"7\"");
    warnings.assertNoMore();
    scheduler.shutdownNow();
    Reference.reachabilityFence(List.of(kept, future));
  }

  @Forked(TRACING)
  void cyclesAreFoundThroughFlatMapAndThroughABlockedCallback() {
    Deferred<Promise<Object>> knot = inline.deferred();
    String flatMap = line(1);
    Promise<Object> itself = knot.getPromise().flatMap(inner -> inner);
    knot.resolve(itself);
    warnings.take("Cycle of promises", "flatMap at", flatMap);

    Deferred<Promise<?>> start = inline.deferred();
    Promise<?> end = start.getPromise().map(own -> own.getValue()).filter(value -> true);
    onThread("locked", Executors.callable(() -> start.resolve(end)));
    warnings.take("Cycle of promises", "map at", "filter at", "thread \"locked\"", "in getValue");
    warnings.assertNoMore();
  }

  @Forked(TRACING)
  void droppedDeferredIsFoundWhetherOrNotItsPromiseLives() {
    String made = line(1);
    Promise<Object> kept = inline.deferred().getPromise().map(value -> value);
    warnings.take("Dropped Deferred", "Deferred at", made, "map at");
    onThread("late", () -> kept.getValue());
    warnings.take("Stuck promise: it was collected unresolved", made, "thread \"late\"");

    inline.deferred().getPromise().onFailure(failure -> {});
    warnings.take("Dropped Deferred", "Deferred at", line(-1), "onFailure at", line(-1));
    warnings.assertNoMore();
  }

  @Forked(TRACING)
  void failureIsUnseenOnlyOnceTheLastPromiseWithItIsCollected() {
    Exception failure = new Exception("lost\nWARNING: forged");
    String[] lines = {line(1), line(2), line(3)};
    Deferred<Integer> deferred = inline.deferred();
    Promise<Integer> last = deferred.getPromise().map(n -> n).onResolve(() -> {});
    last = last.filter(n -> true);
    deferred.fail(failure);
    deferred = null;
    warnings.assertNoMore();
    Reference.reachabilityFence(last);
    last = null;
    warnings.take(
        "Unseen failure: java.lang.Exception: lost\\nWARNING", lines[0], lines[1], lines[2]);

    inline.failed(new Error("other type")).recover(failed -> 1, Exception.class);
    warnings.take("other type", "failed at");
    inline.all(List.of(inline.failed(new Exception())));
    warnings.take("FailedPromisesException", "all at");
    inline.deferred().getPromise().timeout(1);
    warnings.take("TimeoutException", "timeout at");
    Reference.reachabilityFence(failure);
  }

  @Forked(TRACING)
  void getValueShowsTheStagesAndLeavesTheFailureAlone() {
    Exception failure = new Exception("mine");
    List<StackTraceElement> stack = List.of(failure.getStackTrace());
    String[] lines = {line(2), line(3), line(4)};
    Deferred<Integer> source = inline.deferred();
    Promise<Integer> inner = inline.failed(failure);
    Promise<Integer> end = source.getPromise().flatMap(n -> inner);
    end = end.map(n -> n);
    source.resolve(1);
    Throwable thrown = assertThrows(InvocationTargetException.class, end::getValue);
    assertInOrder(thrown.getMessage(), "failed at", lines[0], "flatMap", lines[1], lines[2]);
    assertFalse(thrown.getMessage().contains("Deferred"), "the source did not fail");
    assertSame(failure, thrown.getCause());
    assertEquals(stack, List.of(failure.getStackTrace()));
    assertEquals(0, failure.getSuppressed().length);

    Deferred<Integer> first = inline.deferred();
    end = first.getPromise();
    for (int i = 0; i < 100; i++) {
      end = end.filter(n -> true);
    }
    first.fail(failure);
    thrown = assertThrows(InvocationTargetException.class, end::getValue);
    assertInOrder(thrown.getMessage(), "Deferred at", "... 89 more stages", "filter at");
  }
}
