package ironvow.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import java.util.concurrent.TimeUnit;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** The result is the outcome of a long timeout and of a short one, both armed during resolve. */
@JCStressTest
@Outcome(id = "7, 7", expect = ACCEPTABLE, desc = "The value comes in time.")
@Outcome(id = "7, 0", expect = ACCEPTABLE, desc = "The short timer wins.")
@State
public class ResolveAgainstDefaultTimer {
  private final Deferred<Integer> source = Outcomes.INLINE.deferred();
  private Promise<Integer> patient;
  private Promise<Integer> hasty;

  @Actor
  public void resolve() {
    source.resolve(7);
  }

  @Actor
  public void arm() {
    patient = source.getPromise().timeout(TimeUnit.HOURS.toMillis(12));
    hasty = source.getPromise().timeout(1);
  }

  @Arbiter
  public void read(II_Result result) {
    result.r1 = Outcomes.now(patient);
    result.r2 = Outcomes.await(hasty);
  }
}
