package ironvow.osgi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Artifacts;
import ironvow.support.EngineThreads;
import ironvow.support.Eventually;
import ironvow.support.Forked;
import ironvow.support.Osgi;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;

/** What must hold in every framework. The promise API is not on these JVMs' class path. */
abstract class FrameworkContract {
  private static final String PROMISE = "org.osgi.util.promise";
  private static final String POSITION = "org.osgi.util.position";

  private final Osgi.Kind kind;

  FrameworkContract(Osgi.Kind kind) {
    this.kind = kind;
  }

  @Forked
  void releasedScrAndPushStreamRunOnOurBundle() throws Exception {
    try (Osgi osgi = Osgi.start(kind)) {
      osgi.startBundles("function", "promise", "component", "scr", "pushStream", "client");
      for (int i = 0; i < 20; i++) {
        assertScrWorks(osgi);
        assertEquals(List.of(500_500, 1_000L, "TimeoutException"), call(osgi, "StreamClient"));
      }
    }
  }

  @Forked
  void eclipseUtilResolvesAgainstOurBundlesAndReexportsThem() throws Exception {
    try (Osgi osgi = Osgi.start(kind)) {
      osgi.startBundles("function", "measurement", "promise", "position", "xml", "eclipseUtil");
      Bundle util = bundle(osgi, "org.eclipse.osgi.util");
      assertSame(loaderOf(osgi, PROMISE), util.loadClass(PROMISE + ".Deferred").getClassLoader());
      assertSame(loaderOf(osgi, POSITION), util.loadClass(POSITION + ".Position").getClassLoader());
    }
  }

  @Forked
  void promiseBundleWorksAlone() throws Exception {
    try (Osgi osgi = Osgi.start(kind)) {
      osgi.startBundles("function", "promise", "client");
      assertEquals(42, call(osgi, "PromiseClient"));
      assertThrows(NoClassDefFoundError.class, () -> call(osgi, "PositionClient"));
    }
  }

  @Forked
  void positionBundleWorksAlone() throws Exception {
    try (Osgi osgi = Osgi.start(kind)) {
      osgi.startBundles("measurement", "position", "client");
      assertEquals(-90, call(osgi, "PositionClient"));
      assertThrows(NoClassDefFoundError.class, () -> call(osgi, "PromiseClient"));
    }
  }

  @Forked
  void updateAndRefreshLinkAndLeaveNoClassLoader() throws Exception {
    updateAndRefresh(2);
  }

  @Forked
  @Tag("sweep")
  void fiftyUpdatesAndFiftyRefreshesLinkAndLeaveNoClassLoader() throws Exception {
    updateAndRefresh(100);
  }

  private void updateAndRefresh(int rounds) throws Exception {
    try (Osgi osgi = startWithBothBundles(kind)) {
      osgi.startBundles("component", "scr");
      List<WeakReference<ClassLoader>> old = new ArrayList<>();
      for (int round = 0; round < rounds; round++) {
        for (String name : List.of(PROMISE, POSITION)) {
          old.add(new WeakReference<>(loaderOf(osgi, name)));
          // A bare refresh keeps the revision, and with it the library's path.
          if (round % 2 == 0) {
            bundle(osgi, name).update();
          }
        }
        osgi.refresh(bundle(osgi, PROMISE), bundle(osgi, POSITION), bundle(osgi, "client"));
        assertNotSame(old.get(old.size() - 2).get(), loaderOf(osgi, PROMISE));
        assertBothWork(osgi);
        assertScrWorks(osgi);
        // Lets some libraries be unloaded and mapped again, while others pile up.
        if (round % 10 == 9) {
          System.gc();
        }
      }
      Eventually.collected("an old class loader is", Eventually.PATIENCE, old);
      assertBothWork(osgi);
    }
  }

  @Forked
  void threadsThatAClientStartedDoNotKeepItsClassLoader() throws Throwable {
    try (Osgi osgi = startWithBothBundles(kind)) {
      Class<?> type = bundle(osgi, PROMISE).loadClass(PROMISE + ".PromiseFactory");
      WeakReference<ClassLoader> client = callAsContextLoader(osgi);
      EngineThreads.keepAliveDuring(
          type,
          () -> {
            bundle(osgi, "client").update();
            osgi.refresh(bundle(osgi, "client"));
            Eventually.collected("the client's loader is", Eventually.PATIENCE, List.of(client));
          });
    }
  }

  private static WeakReference<ClassLoader> callAsContextLoader(Osgi osgi) throws Exception {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    Thread.currentThread().setContextClassLoader(loaderOf(osgi, "client"));
    assertEquals(42, call(osgi, "PromiseClient"));
    Thread.currentThread().setContextClassLoader(context);
    return new WeakReference<>(loaderOf(osgi, "client"));
  }

  @Forked
  void threeFrameworksShareAJvmAndOutliveEachOther() throws Exception {
    Osgi.Kind otherKind = kind == Osgi.Kind.FELIX ? Osgi.Kind.EQUINOX : Osgi.Kind.FELIX;
    try (Osgi twin = startWithBothBundles(kind);
        Osgi other = startWithBothBundles(otherKind)) {
      Eventually.collected(
          "the stopped framework's class loader is",
          Eventually.PATIENCE,
          List.of(useThirdBeside(twin, other)));
      assertBothWork(twin);
      assertBothWork(other);
    }
  }

  private WeakReference<ClassLoader> useThirdBeside(Osgi twin, Osgi other) throws Exception {
    try (Osgi third = startWithBothBundles(kind)) {
      for (Osgi osgi : List.of(third, twin, other, third)) {
        assertBothWork(osgi);
      }
      assertNotSame(loaderOf(twin, PROMISE), loaderOf(third, PROMISE));
      return new WeakReference<>(loaderOf(third, PROMISE));
    }
  }

  /** A thread-local destructor that points into an unmapped library would crash the JVM here. */
  @Forked
  @EnabledOnOs(OS.LINUX)
  void threadsThatOutliveTheUnloadedLibraryEndCleanly() throws Exception {
    ExecutorService survivors = Executors.newFixedThreadPool(8);
    try (Osgi osgi = startWithBothBundles(kind)) {
      Eventually.collected(
          "the class loader is", Eventually.PATIENCE, useAndUninstall(osgi, survivors));
      // The JVM closes a library a moment after its loader has been collected.
      Eventually.sleep(500);
      survivors.shutdown();
      assertTrue(survivors.awaitTermination(30, TimeUnit.SECONDS));
      osgi.startBundles("promise", "position", "client");
      assertBothWork(osgi);
    }
  }

  private static List<WeakReference<ClassLoader>> useAndUninstall(
      Osgi osgi, ExecutorService threads) throws Exception {
    Callable<Void> use =
        () -> {
          assertBothWork(osgi);
          return null;
        };
    for (Future<Void> done : threads.invokeAll(Collections.nCopies(2_000, use))) {
      done.get();
    }
    List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
    for (String name : List.of("client", PROMISE, POSITION)) {
      loaders.add(new WeakReference<>(loaderOf(osgi, name)));
      Bundle bundle = bundle(osgi, name);
      bundle.uninstall();
      osgi.refresh(bundle);
    }
    return loaders;
  }

  private static Osgi startWithBothBundles(Osgi.Kind kind) throws Exception {
    Osgi osgi = Osgi.start(kind);
    osgi.startBundles("function", "measurement", "promise", "position", "client");
    return osgi;
  }

  private static void assertBothWork(Osgi osgi) throws Exception {
    assertEquals(42, call(osgi, "PromiseClient"));
    assertEquals(-90, call(osgi, "PositionClient"));
  }

  private static void assertScrWorks(Osgi osgi) throws Exception {
    Bundle promise = bundle(osgi, PROMISE);
    assertEquals("1.3.0." + Artifacts.qualifier(), "" + promise.getVersion());
    assertEquals(List.of(true, false, promise), call(osgi, "ScrClient"));
  }

  private static Object call(Osgi osgi, String client) throws Exception {
    Class<?> type = bundle(osgi, "client").loadClass("ironvow.client." + client);
    return ((Callable<?>) type.getConstructor().newInstance()).call();
  }

  private static ClassLoader loaderOf(Osgi osgi, String name) {
    return bundle(osgi, name).adapt(BundleWiring.class).getClassLoader();
  }

  private static Bundle bundle(Osgi osgi, String name) {
    for (Bundle bundle : osgi.context().getBundles()) {
      if (name.equals(bundle.getSymbolicName())) {
        return bundle;
      }
    }
    throw new AssertionError(name + " is not installed");
  }
}
