package ironvow.limits;

import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.ChildJvm;
import ironvow.support.Eventually;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.PromiseFactory;

/** The exit waits for running callbacks, but not for those that have asked for it. */
@Tag(Limits.BOTH_MODES)
class ExitInCallbackTest {
  private static final String FINISHED = "the other callback finished";

  @Test
  void exitWaitsOnlyForCallbacksThatCanFinish() {
    String output = ChildJvm.of(Program.class).run().assertSuccess().output();
    assertTrue(output.contains(FINISHED), output);
  }

  static final class Program {
    private Program() {}

    public static void main(String[] arguments) throws Exception {
      PromiseFactory factory = new PromiseFactory(null);
      CountDownLatch running = new CountDownLatch(5);
      CountDownLatch exiting = new CountDownLatch(1);
      Runtime.getRuntime().addShutdownHook(new Thread(exiting::countDown));
      factory.submit(
          () -> {
            running.countDown();
            exiting.await();
            Eventually.sleep(300);
            System.out.println(FINISHED);
            return null;
          });
      Runnable exit =
          () -> {
            running.countDown();
            Eventually.holds("all are running", () -> running.getCount() == 0);
            System.exit(0);
          };
      // These two run only once the exit has begun.
      factory.scheduledExecutor().schedule(() -> System.exit(0), 12, TimeUnit.HOURS);
      PromiseFactory inline = new PromiseFactory(PromiseFactory.inlineExecutor());
      inline.resolved(0).delay(Limits.TWELVE_HOURS).thenAccept(System::exit);
      factory.executor().execute(exit);
      factory.scheduledExecutor().execute(exit);
      factory.submit(Executors.callable(exit));
      factory.submit(Executors.callable(exit));
      exiting.await();
      // Well within the 20 s that a running callback gets.
      TimeUnit.SECONDS.sleep(15);
      Runtime.getRuntime().halt(1);
    }
  }
}
