package ironvow.trace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import ironvow.support.ChildJvm;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.Promises;

/** The properties and the exit, with the JDK's own logging set-up. */
class JvmTest {
  /** Leaves one failure unread, and a timer that the shutdown fires. */
  static final class Program {
    private static Promise<?> unread;

    public static void main(String[] arguments) throws Exception {
      unread = Promises.failed(new Exception("left at exit"));
      new Deferred<>().getPromise().timeout(TimeUnit.HOURS.toMillis(1));
      System.out.println("result " + Promises.resolved(1).map(n -> n + 1).getValue());
    }
  }

  private static ChildJvm.Result run(String... flags) {
    return ChildJvm.of(Program.class).flags(flags).run().assertSuccess().assertPrinted("result 2");
  }

  @Test
  void failureThatIsUnreadAtExitIsShownAndABadLimitIsNamed() {
    String output =
        run("-Dironvow.trace=true", "-Dironvow.trace.stuckSeconds=soon")
            .assertPrinted("stuckSeconds must be a whole number", "\"soon\". Tracing uses 30.")
            .assertPrinted("Unseen failure: java.lang.Exception: left at exit", "Program.main")
            .output();
    assertFalse(output.contains("TimeoutException"), output);
  }

  @Test
  void badSwitchIsNamedAndLeavesTracingOff() {
    ChildJvm.Result result = run("-Dironvow.trace=yes");
    result.assertPrinted("ironvow.trace must be true or false, but is \"yes\"");
    assertFalse(result.output().contains("Unseen"), result.output());
  }

  @Test
  void withoutThePropertyNothingOfTracingIsLoaded() {
    ChildJvm.Result result = run("-verbose:class").assertPrinted("promise.FailedPromiseImpl ");
    String tracing =
        ".*(promise\\.(Trace|Record|Watcher|Snapshot|Walk|Inspection|WeakKey)|Unseen).*";
    assertEquals(0, result.output().lines().filter(line -> line.matches(tracing)).count());
  }
}
