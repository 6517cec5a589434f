package ironvow.limits;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.sun.tools.attach.VirtualMachine;
import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Whose threads promises use, with an agent that nobody has heard of and with the setting. */
class ModeTest {
  private static final String ENGINE = "on ironvow-worker and ironvow-timer";
  private static final String JDK = "on ironvow-executor and ironvow-scheduler";

  @Test
  void withoutAnAgentTheEnginesThreadsAreUsed() {
    logged(program("use"))
        .assertPrinted(ENGINE, "use the engine's pool and timers, as the JVM has no Java agent");
  }

  @Test
  void anyAgentOnTheCommandLineBringsTheJdksThreads() throws IOException {
    logged(program("use").flags("-javaagent:" + agent()))
        .assertPrinted(JDK, "use the JDK's pool and timers, as the JVM has a Java agent");
  }

  @Test
  void agentThatAttachesBeforeTheFirstUseCounts() throws IOException {
    logged(program(agent().toString(), "use")).assertPrinted(JDK);
  }

  @Test
  void agentThatAttachesAfterTheFirstUseChangesNothing() throws IOException {
    String output = logged(program("use", agent().toString(), "use")).output();
    assertEquals(2, output.lines().filter(ENGINE::equals).count(), output);
  }

  @Test
  void settingOverridesEitherChoice() throws IOException {
    logged(program("use").property("ironvow.executor", "jdk"))
        .assertPrinted(JDK, "as ironvow.executor is jdk");
    logged(program("use").property("ironvow.executor", "engine").flags("-javaagent:" + agent()))
        .assertPrinted(ENGINE, "as ironvow.executor is engine");
  }

  @Test
  void wrongSettingGetsWarningEvenWithTheLogOff() {
    ChildJvm.Result result = program("use").property("ironvow.executor", "fast").run();
    result.assertPrinted(ENGINE, "ironvow.executor must be jdk or engine, so \"fast\" is ignored");
    assertFalse(result.output().contains("is ready"), result.output());
  }

  private static ChildJvm program(String... steps) {
    return ChildJvm.of(Program.class, steps).flags("-Djdk.attach.allowAttachSelf");
  }

  private static ChildJvm.Result logged(ChildJvm jvm) {
    return jvm.property("ironvow.log", true).run().assertSuccess();
  }

  /** A JAR of nothing but a manifest, as the agent's class is on the class path. */
  private static Path agent() throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", Program.class.getName());
    manifest.getMainAttributes().putValue("Agent-Class", Program.class.getName());
    Path jar = Artifacts.newFolder("agent").resolve("agent.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    return jar;
  }

  /** The program, and also the agent, which does nothing. */
  public static final class Program {
    private Program() {}

    public static void premain(String options) {}

    public static void agentmain(String options) {}

    /** Each step is "use", or an agent's JAR to attach. */
    public static void main(String[] steps) throws Exception {
      for (String step : steps) {
        if (step.equals("use")) {
          use();
        } else {
          VirtualMachine self = VirtualMachine.attach("" + ProcessHandle.current().pid());
          self.loadAgent(step);
          self.detach();
        }
      }
    }

    private static void use() throws Exception {
      Promise<String> pool = new PromiseFactory(null).submit(Program::kindOfThread);
      Deferred<Integer> source = new PromiseFactory(PromiseFactory.inlineExecutor()).deferred();
      Promise<String> timer = source.getPromise().delay(1).map(n -> kindOfThread());
      source.resolve(0);
      System.out.println("on " + pool.getValue() + " and " + timer.getValue());
    }

    private static String kindOfThread() {
      return Thread.currentThread().getName().replaceFirst("-\\d+$", "");
    }
  }
}
