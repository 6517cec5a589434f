package ironvow.trace;

import static ironvow.support.Gogo.run;
import static ironvow.trace.Warnings.assertInOrder;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import ironvow.support.Artifacts;
import ironvow.support.EngineThreads;
import ironvow.support.Eventually;
import ironvow.support.Forked;
import ironvow.support.Osgi;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;

/** The command in a real Gogo, and tracing in a framework whose bundles come and go. */
class ShellTest {
  @Forked
  void commandTurnsTracingOnAndOffListsAndDrawsInFelix() throws Exception {
    useTheCommand(Osgi.Kind.FELIX);
  }

  @Forked
  @Tag("sweep")
  void commandTurnsTracingOnAndOffListsAndDrawsInEquinox() throws Exception {
    useTheCommand(Osgi.Kind.EQUINOX);
  }

  private void useTheCommand(Osgi.Kind kind) throws Exception {
    try (Osgi osgi = Osgi.start(kind)) {
      Bundle gogo = osgi.startBundles("gogo", "function", "promise", "shell").get(0);
      Bundle client = osgi.install(Artifacts.path("mistakes"));
      assertInOrder(run(gogo, "promises list"), "Tracing is off", "promises on");
      assertInOrder(run(gogo, "promises sideways"), "Unknown argument sideways", "Usage");
      final Object untraced = mistakes(client);
      assertEquals("Tracing is on.", run(gogo, "ironvow:promises on"));
      final List<Object> traced = List.of(mistakes(client), mistakes(client));
      Object pending = deferredOf(traced.get(0));
      Object promise = pending.getClass().getMethod("getPromise").invoke(pending);
      client
          .loadClass("org.osgi.util.promise.Promise")
          .getMethod("toCompletionStage")
          .invoke(promise);

      assertInOrder(
          run(gogo, "promises list"),
          "3 pending\nNo bundle\n      1  toCompletionStage at ironvow.trace.ShellTest",
          "\n"
              + "mistakes 1.0.0\n"
              + "      2  Deferred at ironvow.mistakes.Mistakes.<init>(Mistakes.java:9)");
      Path file = Artifacts.newFolder("dot").resolve("graph.dot");
      assertEquals("Wrote " + file, run(gogo, "promises dot '" + file + "'"));
      assertInOrder(Files.readString(file), "digraph promises {", "n3 -> n1;", "}");
      assertInOrder(run(gogo, "promises dot '" + file + "/x'"), "Cannot write");
      Path folder = Artifacts.newFolder("cd");
      assertEquals("Wrote " + folder.resolve("a.dot"), run(gogo, folder, "promises dot a.dot"));
      assertInOrder(Files.readString(folder.resolve("a.dot")), "digraph promises {");

      assertEquals("Tracing is off.", run(gogo, "promises off"));
      EngineThreads.awaitEnd();
      run(gogo, "promises on");
      assertEquals("0 pending", run(gogo, "promises list"));
      Reference.reachabilityFence(List.of(untraced, traced));
    }
  }

  @Forked
  void whyAnswersWithTracingOffAndAddsTheOriginsWithItOn() throws Exception {
    try (Osgi osgi = Osgi.start(Osgi.Kind.FELIX)) {
      Bundle gogo = osgi.startBundles("gogo", "function", "promise", "shell").get(0);
      Bundle client = osgi.install(Artifacts.path("mistakes"));
      assertInOrder(run(gogo, "promises why"), "No thread is blocked on a promise.");

      Thread early = hang("early", client);
      assertInOrder(
          run(gogo, "promises why"),
          "Cause: nobody has resolved the Deferred\n    Deferred\n",
          "    map, calls ironvow.mistakes.Mistakes$$Lambda\n",
          "    thread \"early\", in getValue\n        at ironvow.mistakes.Mistakes.hang(",
          "Tracing is off");
      early.interrupt();
      early.join();

      run(gogo, "promises on");
      hang("late", client);
      String answer = run(gogo, "promises why");
      assertInOrder(answer, "1 thread", "(Mistakes.java:9) [mistakes 1.0.0]", "map at", "\"late\"");
      assertFalse(answer.contains("Tracing is off"), answer);
    }
  }

  private static Thread hang(String name, Bundle client) throws Exception {
    Object mistakes = mistakes(client);
    Method hang = mistakes.getClass().getDeclaredMethod("hang");
    hang.setAccessible(true);
    Thread thread = Warnings.onThread(name, () -> hang.invoke(mistakes));
    Class<?> promise = client.loadClass("org.osgi.util.promise.Promise");
    Eventually.holds("it blocks", () -> promise.isInstance(LockSupport.getBlocker(thread)));
    return thread;
  }

  @Forked
  @Tag("sweep")
  void commandNamesAPromiseBundleThatCannotTrace() throws Exception {
    try (Osgi osgi = Osgi.start(Osgi.Kind.FELIX)) {
      Bundle gogo = osgi.startBundles("gogo", "function", "officialPromise", "shell").get(0);
      assertInOrder(run(gogo, "promises on"), "org.osgi.util.promise", "cannot trace");
      assertInOrder(run(gogo, "promises why"), "the official JAR", "Cure: replace it");
    }
  }

  @Forked("-Dironvow.trace=true")
  @Tag("sweep")
  void pendingPromiseKeepsNeitherItsMakersLoaderNorOursAfterAnUninstall() throws Exception {
    try (Osgi osgi = Osgi.start(Osgi.Kind.FELIX)) {
      Bundle ours = osgi.startBundles("function", "promise").get(1);
      Bundle client = osgi.install(Artifacts.path("mistakes"));
      Object pending = deferredOf(mistakes(client));
      List<Reference<?>> loader = List.of(loaderOf(client));
      client.uninstall();
      osgi.refresh(client);
      Eventually.collected("the client's loader", Eventually.PATIENCE, loader);

      assertFalse(EngineThreads.alive().isEmpty());
      loader = List.of(loaderOf(ours));
      ours.uninstall();
      osgi.refresh(ours);
      EngineThreads.awaitEnd();
      Reference.reachabilityFence(pending);
      pending = null;
      Eventually.collected("our loader", Eventually.PATIENCE, loader);
    }
  }

  private static Reference<?> loaderOf(Bundle bundle) {
    return new WeakReference<>(bundle.adapt(BundleWiring.class).getClassLoader());
  }

  /** An object of the example, which has made a deferred. */
  private static Object mistakes(Bundle client) throws Exception {
    Constructor<?> maker = client.loadClass("ironvow.mistakes.Mistakes").getDeclaredConstructor();
    maker.setAccessible(true);
    return maker.newInstance();
  }

  private static Object deferredOf(Object mistakes) throws Exception {
    var field = mistakes.getClass().getDeclaredField("config");
    field.setAccessible(true);
    return field.get(mistakes);
  }
}
