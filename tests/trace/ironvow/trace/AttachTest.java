package ironvow.trace;

import static ironvow.trace.Warnings.assertInOrder;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import ironvow.support.Command;
import ironvow.support.Eventually;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code java -jar ironvow.shell-VERSION.jar PID}. It asks only processes that a test started. */
class AttachTest {
  private final List<Process> started = new ArrayList<>();

  @AfterEach
  void endWhatWasStarted() {
    started.forEach(Process::destroyForcibly);
  }

  @ParameterizedTest(name = "Java {0} asks Java {1}")
  @CsvSource({"17, 25", "25, 17"})
  void untracedJvmTellsTheRootTheStagesAndTheFramesAndGoesOnUnchanged(int asking, int asked)
      throws IOException {
    ChildJvm.Running jvm = hang(hung(asked, "chain"));
    String answer = command(jvm.process()).javaHome(home(asking)).run().assertSuccess().output();
    assertInOrder(
        answer,
        """
        1 thread is blocked on a promise.

        Cause: nobody has resolved the Deferred
            Deferred
            map, calls ironvow.trace.Hung$Parser
            resolveWith
            Deferred
            timeout
            filter, calls ironvow.trace.Hung$$Lambda
            thread "client \u0e44\u0e21\u0e48", in getValue
                at ironvow.trace.Hung.await(Hung.java:\
        """,
        "Tracing is off, so this lacks virtual threads");
    assertFalse(answer.contains("at ironvow.trace.Hung$$Lambda"), answer);
    assertEquals(answer, ask(jvm));
    assertFalse(end(jvm).assertPrinted("ended with 42, []").output().contains("touched"));
  }

  @Test
  void tracingAddsOriginsAndVirtualThreads() {
    ChildJvm virtual = hung(25, "virtual");
    assertInOrder(ask(hang(virtual)), "No thread is blocked", "lacks virtual threads");
    assertInOrder(
        ask(hang(virtual.property("ironvow.trace", true))),
        "Deferred at ironvow.trace.Hung.open(",
        "from ironvow.trace.Hung.chain(",
        "map at ironvow.trace.Hung.chain(",
        "calls ironvow.trace.Hung$Parser",
        "thread \"client ",
        "at ironvow.trace.Hung.await(");
  }

  @Test
  void eachKindOfCauseIsNamedAndNeitherACycleNorALongChainStopsTheWalk() {
    String answer = ask(hang(hung(17, "shapes")));
    assertInOrder(answer, "6 threads are blocked", "Cause: a cycle", "Parser", "\"in a cycle\"");
    assertInOrder(answer, "nobody has resolved", "Deferred\n    all\n", "\"joined\", in getFail");
    assertInOrder(answer, "promise, java.util.concurrent.CompletableFuture", "\"foreign\"");
    assertInOrder(answer, "more promises than could be followed", "more stages", "\"far\"");
    assertInOrder(answer, "a callback is running", "submit, calls", "\"submitter\"");
    assertInOrder(answer, "\"submitter\"", "a timer has not fired", "delay", "\"delayed\"");
    assertInOrder(answer, "running callbacks:", "\"worker\"", "acquireUninterruptibly");
  }

  @Test
  void everyCopyOfTheBundleAnswersAndNoneIsKeptAlive() throws IOException {
    String[] jars = {Artifacts.path("promise").toString(), Artifacts.path("function").toString()};
    ChildJvm.Running jvm = hang(hung(17, "copies", jars[0], jars[1]));
    String answer = ask(jvm);
    assertInOrder(answer, "== ", "AppClassLoader", "thread \"on the first\"");
    assertInOrder(answer, "== ", "URLClassLoader", "thread \"on the second\"");
    end(jvm).assertPrinted("the second collected");
  }

  @Test
  void processThatIsMissingOrNoJvmIsNamedAndUnharmed() throws IOException {
    // Linux gives no process a number above 2^22.
    assertRefused(command("99999999"), "There is no process 99999999", "check the process ID");
    Process sleeper = start("sleep", "600");
    assertRefused(command(sleeper), "is no JVM", "check the process ID");
    assertTrue(sleeper.isAlive());
    assertEquals(2, command("soon").run().assertPrinted("Usage: java -jar").status());
  }

  @Test
  void processOfAnotherUserIsNamed() throws IOException {
    assumeTrue(System.getProperty("user.name").equals("root"), "only root can become another user");
    Process other = start("setpriv", "--reuid=nobody", "sleep", "600");
    Eventually.holds("it changes its user", () -> other.info().user().orElse("").equals("nobody"));
    assertRefused(command(other), "belongs to another user, nobody", "sudo -u nobody");
  }

  @ParameterizedTest
  @CsvSource({
    "17, -XX:+DisableAttachMechanism, forbids attaching, without -XX:+DisableAttachMechanism",
    "17, -XX:+DisableAttachMechanism -Xrs, the attempt would end it, without -Xrs",
    "25, -XX:-EnableDynamicAgentLoading, forbids attaching, with -XX:+EnableDynamicAgentLoading"
  })
  @Tag("sweep")
  void jvmThatCannotBeAttachedToIsNamedAndUnharmed(
      int release, String flags, String cause, String cure) throws IOException {
    ChildJvm.Running jvm = hang(hung(release, "settled").flags(flags.split(" ")));
    assertRefused(command(jvm.process()), cause, cure);
    end(jvm).assertPrinted("ended with 1");
  }

  @Test
  @Tag("sweep")
  void jvmWhoseRuntimeCannotLoadAnAgentIsNamedAndUnharmed() throws Exception {
    Path image = Artifacts.newFolder("jlink").resolve("image");
    Command.run(home(17).resolve("bin/jlink"), "--add-modules", "java.base", "--output", image);
    ChildJvm.Running jvm = hang(hung(17, "settled").javaHome(image));
    assertRefused(command(jvm.process()), "lacks the module java.instrument", "add that module");
    end(jvm).assertPrinted("ended with 1");
  }

  @Test
  void runtimeWithoutTheAttachModuleAndJvmWithoutIronvowAreNamed() {
    Process idle = hang(hung(17, "idle")).process();
    assertRefused(
        command(idle).flags("--limit-modules=java.base"), "lacks the module jdk.attach", "JDK");
    assertRefused(command(idle), "has made no OSGi promise", "check the process ID");

    List<Path> official = new ArrayList<>(Artifacts.paths("officialPromise", "function"));
    official.add(Artifacts.locationOf(Hung.class));
    Process other = hang(hung(17, "settled").classPath(official)).process();
    assertRefused(command(other), "the official JAR", "replace it with Ironvow's");
  }

  @Test
  @Tag("sweep")
  void jvmWithAFrameworkAnswersThoughTheShellBundleIsNotInstalled() throws IOException {
    Path config = Artifacts.path("felixConfig");
    ChildJvm.Running felix =
        ChildJvm.launching("-jar", Artifacts.path("felixMain").toString())
            .classPath(List.of())
            .property("felix.config.properties", config.toUri())
            .start();
    started.add(felix.process());
    // Untraced, the example waits for a warning about its first mistake.
    Eventually.holds(
        "the example's hang is named",
        () -> command(felix.process()).run().output().contains("thread \"server\", in getValue"));
    assertInOrder(ask(felix), "Deferred\n", "calls ironvow.mistakes.Mistakes$$Lambda", ".hang(");
  }

  private static Path home(int release) {
    return release == 25 ? Artifacts.path("jdk25") : Path.of(System.getProperty("java.home"));
  }

  private static ChildJvm hung(int release, String... arguments) {
    ChildJvm jvm = ChildJvm.of(Hung.class, arguments).javaHome(home(release));
    // Java 17's own Instrumentation.getAllLoadedClasses draws a complaint.
    return release == 17 ? jvm.withoutJniChecks() : jvm;
  }

  private ChildJvm.Running hang(ChildJvm program) {
    ChildJvm.Running jvm = program.start();
    started.add(jvm.process());
    assertTrue(
        Eventually.within(Eventually.PATIENCE, () -> jvm.output().contains(Hung.READY)),
        jvm::output);
    return jvm;
  }

  private static ChildJvm.Result end(ChildJvm.Running jvm) throws IOException {
    jvm.process().getOutputStream().close();
    return jvm.await().assertSuccess();
  }

  private Process start(String... command) throws IOException {
    started.add(new ProcessBuilder(command).start());
    return started.get(started.size() - 1);
  }

  private static String ask(ChildJvm.Running jvm) {
    return command(jvm.process()).run().assertSuccess().output();
  }

  private static ChildJvm command(Process process) {
    return command(Long.toString(process.pid()));
  }

  private static ChildJvm command(String pid) {
    return ChildJvm.launching("-jar", Artifacts.path("shell").toString(), pid)
        .classPath(List.of())
        .flags("-Dfile.encoding=UTF-8", "-Dstdout.encoding=UTF-8");
  }

  private static void assertRefused(ChildJvm command, String cause, String cure) {
    ChildJvm.Result result = command.run();
    assertInOrder(result.output(), cause, "\nCure: ", cure);
    assertEquals(1, result.status());
  }
}
