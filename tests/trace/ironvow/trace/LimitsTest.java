package ironvow.trace;

import static ironvow.trace.Warnings.TRACING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.EngineThreads;
import ironvow.support.Eventually;
import ironvow.support.Fork;
import ironvow.support.Forked;
import ironvow.support.Memory;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** What tracing keeps, and what it does when it runs out of room. */
class LimitsTest {
  private final Warnings warnings = new Warnings();
  private final PromiseFactory inline = new PromiseFactory(PromiseFactory.inlineExecutor());
  private final Queue<Deferred<Integer>> steps = new ArrayDeque<>();
  private int printed;

  /** Counts the calls that tracing must not make. */
  private final class Touchy extends Exception {
    private static final long serialVersionUID = 1;

    @Override
    public String getMessage() {
      return "printed " + ++printed;
    }
  }

  @Forked(TRACING)
  void keepsAndPrintsNoValueAndLeavesNoThreadOrHook() {
    int hooks = EngineThreads.shutdownHooks();
    Eventually.collected("a promise or outcome", Eventually.PATIENCE, useAndDrop());
    warnings.take("Unseen failure: ironvow.trace.LimitsTest$Touchy\n");
    EngineThreads.awaitEnd();
    assertEquals(hooks, EngineThreads.shutdownHooks());
    assertEquals(0, printed);
    warnings.assertNoMore();
  }

  private List<Reference<?>> useAndDrop() {
    Touchy value = new Touchy();
    Touchy failure = new Touchy();
    Deferred<Object> deferred = inline.deferred();
    Promise<Object> failed = deferred.getPromise().flatMap(any -> inline.failed(failure));
    deferred.resolve(value);
    Promise<Object> pending = inline.deferred().getPromise();
    assertThrows(InvocationTargetException.class, inline.failed(new Touchy())::getValue);
    List<Reference<?>> references = new ArrayList<>();
    List.of(value, failure, failed, pending).forEach(o -> references.add(new WeakReference<>(o)));
    return references;
  }

  @Forked
  void settledPromiseKeepsNoWayBackToWhatItWaitedOn() {
    List<Promise<?>> settled = new ArrayList<>();
    Eventually.collected("a source", Eventually.PATIENCE, settleAndDropSources(settled));
    settled.forEach(promise -> assertTrue(promise.isDone()));
  }

  private List<Reference<?>> settleAndDropSources(List<Promise<?>> settled) {
    List<Deferred<Integer>> sources = Stream.generate(inline::<Integer>deferred).limit(5).toList();
    List<Deferred<Integer>> outers = Stream.generate(inline::<Integer>deferred).limit(3).toList();
    outers.get(0).resolveWith(sources.get(0).getPromise());
    sources.get(0).resolve(1);
    outers.get(1).resolveWith(sources.get(1).getPromise());
    outers.get(1).resolve(1);
    outers.get(2).resolve(1);
    outers.get(2).resolveWith(sources.get(2).getPromise());
    outers.forEach(outer -> settled.add(outer.getPromise()));
    settled.add(sources.get(3).getPromise().timeout(300_000));
    sources.get(3).resolve(1);
    Promise<Integer> late = sources.get(4).getPromise().timeout(1);
    Eventually.holds("it times out", late::isDone);
    settled.add(late);
    return sources.stream().<Reference<?>>map(it -> new WeakReference<>(it.getPromise())).toList();
  }

  @Forked(value = TRACING, checkJni = false)
  @Tag("sweep")
  void pastItsCapItSaysSoAndStillReportsAStuckThread() throws Exception {
    List<Deferred<Integer>> all = new ArrayList<>();
    List<Promise<Integer>> ends = new ArrayList<>();
    long before = Memory.liveHeap();
    for (int i = 0; i < 200_000; i++) {
      all.add(inline.deferred());
      ends.add(all.get(i).getPromise().map(n -> n + 1));
    }
    warnings.take("cap of 50000 records", "new promises get none");
    Warnings.onThread("late", ends.get(199_999)::getValue);
    warnings.take("Stuck promise: nobody", "Deferred\n", "map, calls ironvow.trace.", "\"late\"");
    long promises = 200_000 * (48 + 48 + 16 + 12);
    long records = Memory.liveHeap() - before - promises;
    Fork.figure("%d MB at the cap", records >> 20);
    assertTrue(records < 32 << 20, records + " bytes");
    for (int i = 0; i < all.size(); i++) {
      all.get(i).resolve(i);
      assertEquals(i + 1, ends.get(i).getValue());
    }
    EngineThreads.awaitEnd();
  }

  @Forked(value = TRACING + " -Xmx24m", checkJni = false)
  @Tag("sweep")
  void endlessLoopStaysSmallAndIsFollowedToItsLatestStep() {
    Promise<Integer> loop = loop();
    for (int i = 0; i < 300_000; i++) {
      steps.remove().resolve(i);
    }
    assertFalse(loop.isDone());
    Warnings.onThread("waiter", () -> loop.getValue());
    warnings.take("nobody has resolved", "Deferred at", "flatMap at", "thread \"waiter\"");
    warnings.assertNoMore();
  }

  private Promise<Integer> loop() {
    Deferred<Integer> step = inline.deferred();
    steps.add(step);
    return step.getPromise().flatMap(n -> loop());
  }

  @Forked(TRACING + " -Xmx16m -XX:+UseSerialGC")
  void fullHeapBreaksNoPromise() throws Exception {
    Exception failure = new Exception();
    // The JVM needs heap to run a call for the first time.
    Deferred<Integer> deferred = inline.deferred();
    deferred.getPromise().recover(failed -> 7);
    deferred.fail(new Exception());
    deferred = inline.deferred();
    Promise<Integer> end = deferred.getPromise().map(n -> n).recover(failed -> 7);
    Object[] hoard = null;
    for (int size = 1 << 16; size > 0; ) {
      try {
        Object[] more = new Object[size];
        more[0] = hoard;
        hoard = more;
      } catch (OutOfMemoryError full) {
        size /= 2;
      }
    }
    deferred.fail(failure);
    hoard[0] = null;
    hoard = null;
    assertEquals(7, end.getValue());
    warnings.take("has forgotten the promises made so far");
    // The last look on the full heap may yet cost the first of them.
    Warnings.onThread(
        "again",
        () -> {
          while (true) {
            inline.failed(new Exception("afterwards"));
            Thread.sleep(100);
          }
        });
    warnings.take("afterwards");
  }
}
