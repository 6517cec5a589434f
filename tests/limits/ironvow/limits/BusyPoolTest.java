package ironvow.limits;

import static ironvow.limits.Limits.DEFAULT;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Eventually;
import ironvow.support.Forked;
import ironvow.support.Progress;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.osgi.util.promise.Promise;

/** The pool saves wake-ups in a burst of tiny tasks. That must not leave one behind a blocker. */
class BusyPoolTest {
  @Forked(checkJni = false)
  void taskBehindBlockersRunsAtAnyPointOfABurst() throws Exception {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      burst(random.nextInt(3_000));
      CountDownLatch behind = new CountDownLatch(1);
      Promise<Boolean> blocker = null;
      for (int i = random.nextInt(8); i >= 0; i--) {
        blocker =
            DEFAULT.submit(() -> behind.await(Eventually.PATIENCE.toSeconds(), TimeUnit.SECONDS));
        burst(random.nextInt(3));
      }
      DEFAULT.submit(Executors.callable(behind::countDown));
      // In every other round, no later task comes to wake anybody.
      burst(round % 2 * 1_000);
      assertTrue(blocker.getValue(), "round " + round);
      Progress.made();
    }
  }

  private static void burst(int tasks) {
    for (int i = 0; i < tasks; i++) {
      DEFAULT.submit(() -> 0);
    }
  }
}
