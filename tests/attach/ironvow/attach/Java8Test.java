package ironvow.attach;

import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import ironvow.support.Eventually;
import java.lang.management.ManagementFactory;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.Deferred;

/**
 * Java 8 answers an attaching JDK in other words than later ones, which takes that for an error.
 */
class Java8Test {
  private static final Pattern READY = Pattern.compile("hangs as (\\d+)@");

  @Test
  void laterJdkGetsItsAnswerAndLeavesNoPropertyBehind() throws Exception {
    ChildJvm.Running jvm =
        ChildJvm.of(Program.class).javaHome(Artifacts.path("jdk8")).withoutJniChecks().start();
    try {
      Eventually.holds("the program hangs", () -> READY.matcher(jvm.output()).find());
      Matcher ready = READY.matcher(jvm.output());
      assertTrue(ready.find());
      ChildJvm.launching("-jar", Artifacts.path("shell").toString(), ready.group(1))
          .run()
          .assertSuccess()
          .assertPrinted("Cause: nobody has resolved the Deferred", "thread \"client\"");
      jvm.process().getOutputStream().close();
      jvm.await().assertSuccess().assertPrinted("Java 1.8 has 0 properties of ours");
    } finally {
      jvm.kill();
    }
  }

  static final class Program {
    private Program() {}

    public static void main(String[] arguments) throws Exception {
      Deferred<Integer> open = new Deferred<>();
      Thread client = new Thread(new FutureTask<>(open.getPromise()::getValue), "client");
      client.start();
      while (LockSupport.getBlocker(client) != open.getPromise()) {
        Thread.sleep(1);
      }
      System.out.println("hangs as " + ManagementFactory.getRuntimeMXBean().getName());
      System.in.read();
      long left =
          System.getProperties().stringPropertyNames().stream()
              .filter(name -> name.startsWith("ironvow.why"))
              .count();
      String release = System.getProperty("java.specification.version");
      System.out.println("Java " + release + " has " + left + " properties of ours");
      open.resolve(0);
    }
  }
}
