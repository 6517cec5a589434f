package ironvow.trace;

import static ironvow.trace.Warnings.TRACING;
import static ironvow.trace.Warnings.assertInOrder;
import static ironvow.trace.Warnings.block;
import static ironvow.trace.Warnings.line;
import static ironvow.trace.Warnings.onThread;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.library.Gateway;
import ironvow.library.Requests;
import ironvow.support.Forked;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** A report names the cause first, and what is no mistake gets none. */
class CausesTest {
  private final Warnings warnings = new Warnings();
  private final PromiseFactory inline = new PromiseFactory(PromiseFactory.inlineExecutor());

  @Forked(TRACING)
  void gatewayThatWaitsForItselfIsTheLikelyCauseThoughItBlocksAfterItsClients() {
    Gateway gateway = new Gateway();
    Semaphore reported = new Semaphore(0);
    String reentry = line(4);
    gateway.execute(
        () -> {
          reported.acquire();
          return gateway.execute(() -> 1).getValue();
        });
    onThread("gateway", gateway::serve);
    for (int i = 0; i < 5; i++) {
      block("client " + i, () -> gateway.execute(() -> 1).getValue());
    }
    String clients = "";
    for (int i = 0; i < 5; i++) {
      String client = "\"client " + i + "\"";
      clients += clients.contains(client) ? "" : warnings.take(client);
    }
    assertFalse(clients.contains("Likely cause"), clients);

    reported.release();
    warnings.take(
        "WARNING: Stuck promise",
        "Likely cause: thread \"gateway\"",
        "Deferred at ironvow.library.Gateway.execute",
        "thread \"gateway\"",
        reentry,
        "at ironvow.library.Gateway.serve");

    block("latecomer", () -> gateway.execute(() -> 1).getValue());
    warnings.take("Likely cause: thread \"gateway\"", "thread \"latecomer\"");
    warnings.assertNoMore();
  }

  @Forked(TRACING)
  void rootOfALongChainSurvivesALogThatKeeps500Characters() {
    String made = line(1);
    Deferred<Integer> root = inline.deferred();
    Promise<Integer> end = root.getPromise();
    for (int i = 0; i < 9; i++) {
      end = end.map(n -> n);
    }
    onThread("waiter", end::getValue);
    String report = warnings.take("Stuck promise", "thread \"waiter\"");
    assertInOrder(report.substring(0, 500), "nobody has resolved", "\n    Deferred at", made);
    assertEquals(9, report.lines().filter(line -> line.startsWith("    map at")).count());
    Reference.reachabilityFence(root);
  }

  @Forked(TRACING)
  void deferredMadeInsideALibraryLeadsToTheLibrarysCaller() {
    List<Deferred<String>> kept = new ArrayList<>();
    String[] callers = {line(1), line(2)};
    kept.add(Requests.open());
    kept.add(Requests.open());
    for (int i = 0; i < 2; i++) {
      onThread("waiter " + i, kept.get(i).getPromise()::getValue);
      warnings.take("Deferred at ironvow.library.Requests", "from ironvow.trace.", callers[i]);
    }
    Reference.reachabilityFence(kept);
  }

  @Forked(TRACING)
  void threadBehindATimeoutIsStuckAndOneBehindADelayIsNot() {
    block("delayed", inline.resolved(1).delay(300_000)::getValue);
    block("delayed and guarded", inline.resolved(1).delay(300_000).timeout(600_000)::getValue);
    Deferred<Integer> stuck = inline.deferred();
    onThread("guarded", stuck.getPromise().timeout(300_000)::getValue);
    warnings.take("Stuck promise: nobody has resolved", "Deferred at", "timeout at", "\"guarded\"");
    warnings.assertNoMore();
    Reference.reachabilityFence(stuck);
  }

  @Forked(TRACING)
  void resolveWithIsReportedOnlyOnceSomebodyWaits() {
    Deferred<Integer> outer = inline.deferred();
    String made = line(1);
    Deferred<Integer> inner = inline.deferred();
    outer.resolveWith(inner.getPromise());
    warnings.assertNoMore();

    onThread("waiter", outer.getPromise()::getValue);
    warnings.take("nobody has resolved", made, "resolveWith at", "Deferred at", "\"waiter\"");
    Reference.reachabilityFence(inner);
  }

  @Forked(TRACING)
  void waitingCallbackGetsOneInfoRecordForEachOrigin() {
    List<Deferred<Integer>> kept = new ArrayList<>();
    String[] lines = {line(3), line(4)};
    for (int round = 0; round < 2; round++) {
      for (int i = 0; i < 20; i++) {
        kept.add(inline.deferred());
        kept.add(inline.deferred());
      }
      kept.forEach(deferred -> deferred.getPromise().onResolve(() -> {}));
      for (int i = 0; i < lines.length && round == 0; i++) {
        String report = warnings.take(lines[i], "onResolve at");
        assertTrue(report.startsWith("INFO: Waiting callback"), report);
      }
    }
    warnings.assertNoMore();
    Reference.reachabilityFence(kept);
  }

  @Forked(TRACING)
  void failureThatComesTooLateForResolveWithIsUnseen() {
    Deferred<Integer> resolved = inline.deferred();
    resolved.resolve(1);
    resolved.resolveWith(inline.failed(new Exception("failed before")));
    warnings.take("Unseen failure: java.lang.Exception: failed before", line(-1));

    Deferred<Integer> late = inline.deferred();
    resolved.resolveWith(late.getPromise());
    late.fail(new Exception("failed afterwards"));
    late = null;
    warnings.take("Unseen failure: java.lang.Exception: failed afterwards", line(-4));
    warnings.assertNoMore();
    Reference.reachabilityFence(resolved);
  }

  @Forked(TRACING)
  void routineFailuresAreNotReported() {
    for (PromiseFactory factory : List.of(inline, new PromiseFactory(null))) {
      factory.resolved(1).filter(n -> false).onSuccess(n -> {});
      factory.submit(() -> 1).filter(n -> false).map(n -> n).onSuccess(n -> {});

      factory.failed(new CancellationException()).map(n -> n);

      factory.resolved(1).fallbackTo(factory.failed(new Exception("not needed")));
      factory.resolved(1).fallbackTo(factory.failed(new Exception("typed")), Exception.class);
      Deferred<Integer> first = factory.deferred();
      Deferred<Integer> fallback = factory.deferred();
      first.getPromise().fallbackTo(fallback.getPromise());
      first.resolve(1);
      fallback.fail(new Exception("not needed later"));
      fallback = null;

      factory.resolvedWith(CompletableFuture.failedFuture(new Exception("failed"))).map(n -> n);
      CompletableFuture<Integer> future = new CompletableFuture<>();
      factory.resolvedWith(future).map(n -> n);
      future.completeExceptionally(new Exception("failed later"));
    }
    inline.resolved(1).map(n -> List.of().iterator().next());
    warnings.take("Unseen failure: " + NoSuchElementException.class.getName(), line(-1));
    warnings.assertNoMore();
  }

  @Forked(TRACING)
  void printableTextStaysAndControlsAreEscaped() {
    String thai = "\u0e44\u0e21\u0e48\u0e1e\u0e1a";
    inline.failed(new Exception(thai + " C:\\data \"a\" & \u001b[2J"));
    warnings.take("Exception: " + thai + " C:\\data \"a\" & \\u{1b}[2J\n");
  }
}
