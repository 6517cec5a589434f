package ironvow.faults;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.faults.Trial.Plan;
import ironvow.support.Artifacts;
import ironvow.support.Eventually;
import ironvow.support.Fork;
import ironvow.support.Forked;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.function.Executable;
import org.osgi.util.promise.Deferred;

/**
 * A panic at each native method of the two bundles. One that is not named here must be reached by
 * ordinary work, so a new method cannot go untested.
 */
class PanicTest {
  private static final List<String> AT_START = List.of("bind");

  /** Only a spy of a promise reaches this, and the library of the mocks' suite has no hooks. */
  private static final List<String> FOR_A_SPY = List.of("disownCopiedList");

  /** {@link LoopFaultsTest} reaches these. */
  static final List<String> IN_A_LONG_LOOP = List.of("admit", "noteStackEnd", "catchUp");

  /** {@link TracingPanicTest} reaches these. */
  static final List<String> WHEN_TRACING = List.of("parseSwitch", "parseStuckSeconds", "answer");

  /** No method, but the moment in any of them when it has just taken a lock. */
  private static final String UNDER_LOCK = "underLock";

  /** More calls of one method than a trial needs, but for those that a thread polls. */
  private static final int MOST_SKIPPED = 8;

  /** A busy host may hold a trial's work up this long, so that it meets a later trial's panic. */
  private static final int RECENT_TRIALS = 50;

  private final List<Trial> all = new ArrayList<>();

  /** Each of these has answered for its own trial, and cannot answer for another. */
  private final Set<Throwable> surfaced = new HashSet<>();

  @Forked(faults = true)
  void panicDuringAnyOperationSurfacesAndLaterPromisesWork() throws Exception {
    Set<String> entries = nativeMethods();
    for (List<String> elsewhere :
        List.of(AT_START, ThreadPanicTest.ENTRIES, FOR_A_SPY, IN_A_LONG_LOOP, WHEN_TRACING)) {
      assertTrue(entries.containsAll(elsewhere), elsewhere + " are not all native methods");
      entries.removeAll(elsewhere);
    }
    entries.add(UNDER_LOCK);
    sweep(entries, Trial.rehearsed(Trial.plans()));
    // A timeout that a panic left pending keeps its timer thread.
    Health.assertWorks();
    all.forEach(Trial::assertNoCallbackRanTwice);
  }

  @Forked(faults = true)
  void panicDuringFirstUseIsThrownAndTheNextUseWorks() throws Throwable {
    // The hooks must be there before the engine's own loader asks for the same file.
    System.load(System.getProperty("ironvow.library"));
    for (String entry : AT_START) {
      assertPanics(entry, Deferred::new);
    }
    assertPanics("bind", Operation::wrapsLongitude);
    Health.assertRestoredAfter(all);
  }

  @Forked
  void shippedLibrariesHaveNoHooks() {
    assertFalse(new Deferred<>().getPromise().isDone());
    assertTrue(Operation.wrapsLongitude());
    assertThrows(UnsatisfiedLinkError.class, () -> Faults.arm("step", 0));
    assertThrows(UnsatisfiedLinkError.class, Faults::fired);
  }

  private static void assertPanics(String entry, Executable use) throws Throwable {
    Panics.forget();
    Faults.arm(entry, 0);
    try {
      use.execute();
    } catch (InternalError panic) {
      Panics.note(panic);
    }
    assertTrue(Faults.fired(), entry + " was not reached");
    assertTrue(hasSurfaced(entry), entry + " threw nothing");
  }

  /** Aims a panic at the first, second and each later call of each entry, in each trial. */
  private void sweep(Collection<String> entries, List<Plan> plans) throws Exception {
    Trial.run(plans.get(0), fault -> false);
    int panics = 0;
    for (String entry : entries) {
      int before = panics;
      for (Plan plan : plans) {
        for (int skip = 0; skip <= MOST_SKIPPED && panicIn(plan, entry, skip); skip++) {
          panics++;
        }
      }
      assertTrue(panics > before, "no scenario reaches " + entry);
    }
    Fork.figure("%,d panics at %d entry points", panics, entries.size());
  }

  private boolean panicIn(Plan plan, String entry, int skip) throws Exception {
    Trial trial = new Trial(plan);
    all.add(trial);
    String where = "call " + (skip + 1) + " in " + plan;
    Panics.forget();
    Faults.arm(entry, skip);
    // The engine knows nothing yet of a new thread's stack, and has to measure it.
    Thread steps = new Thread(null, trial::takeAllSteps, entry + ", " + where, 1 << 20);
    steps.setDaemon(true);
    steps.start();
    Eventually.holds(
        "a panic in " + entry + ", " + where + " comes, or the trial ends",
        () -> Faults.fired() || !steps.isAlive() && trial.hasEnded());
    boolean fired = Faults.fired();
    Faults.disarm();
    if (fired) {
      Eventually.holds(
          "the panic in " + entry + ", " + where + " reaches a caller, a promise or a handler",
          () -> {
            all.subList(Math.max(0, all.size() - RECENT_TRIALS), all.size())
                .forEach(Trial::noteFailures);
            return Panics.seen().stream()
                .anyMatch(panic -> isPanic(panic, entry) && surfaced.add(panic));
          });
      // It may be waiting for a promise that the panic has left pending.
      steps.interrupt();
      steps.join();
      Trial.run(plan, fault -> false);
    }
    return fired;
  }

  private static boolean hasSurfaced(String entry) {
    return Panics.seen().stream().anyMatch(panic -> isPanic(panic, entry));
  }

  private static boolean isPanic(Throwable fault, String entry) {
    return fault instanceof InternalError
        && fault
            .getMessage()
            .endsWith((entry.equals(UNDER_LOCK) ? "" : entry) + ": injected fault");
  }

  private static Set<String> nativeMethods() throws Exception {
    Set<String> names = new TreeSet<>();
    for (Path bundle : Artifacts.paths("promise", "position")) {
      try (JarFile jar = new JarFile(bundle.toFile())) {
        for (JarEntry entry : Collections.list(jar.entries())) {
          if (entry.getName().matches("org/.*\\.class")) {
            String type = entry.getName().replaceFirst("\\.class$", "").replace('/', '.');
            for (Method method :
                ClassLoader.getSystemClassLoader().loadClass(type).getDeclaredMethods()) {
              if (Modifier.isNative(method.getModifiers())) {
                // An entry point's name ends in the release.
                names.add(method.getName().replaceFirst("_.*", ""));
              }
            }
          }
        }
      }
    }
    return names;
  }
}
