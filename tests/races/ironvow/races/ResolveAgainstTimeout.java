package ironvow.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** The result is the guarded promise's outcome, its callbacks, and a later sibling's value. */
@JCStressTest
@Outcome(id = "7, 1, 7", expect = ACCEPTABLE, desc = "The value comes in time.")
@Outcome(id = "0, 1, 7", expect = ACCEPTABLE, desc = "The timer wins, and leaves the list whole.")
@State
public class ResolveAgainstTimeout {
  private final Deferred<Integer> source = HandTimers.FACTORY.deferred();
  private final AtomicInteger callbacks = new AtomicInteger();
  private final Promise<Integer> guarded =
      source.getPromise().timeout(1).onResolve(callbacks::incrementAndGet);
  private final Runnable timer = HandTimers.lastArmed();
  private final Promise<Integer> sibling = source.getPromise().map(n -> n);

  @Actor
  public void resolve() {
    source.resolve(7);
  }

  @Actor
  public void expire() {
    timer.run();
  }

  @Arbiter
  public void read(III_Result result) {
    result.r1 = Outcomes.now(guarded);
    result.r2 = callbacks.get();
    result.r3 = Outcomes.now(sibling);
  }
}
