package ironvow.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** An expired timeout leaves the list of dependents while each thread adds one at its end. */
@JCStressTest
@Outcome(id = "0, 7, 7", expect = ACCEPTABLE, desc = "Neither new dependent is lost.")
@State
public class TimeoutAgainstSubscribe {
  private final Deferred<Integer> source = HandTimers.FACTORY.deferred();
  private final Promise<Integer> guarded = source.getPromise().timeout(1);
  private final Runnable timer = HandTimers.lastArmed();
  private Promise<Integer> racing;
  private Promise<Integer> afterExpiry;

  @Actor
  public void subscribe() {
    racing = source.getPromise().map(n -> n);
  }

  @Actor
  public void expire() {
    timer.run();
    afterExpiry = source.getPromise().map(n -> n);
  }

  @Arbiter
  public void resolve(III_Result result) {
    source.resolve(7);
    result.r1 = Outcomes.now(guarded);
    result.r2 = Outcomes.now(racing);
    result.r3 = Outcomes.now(afterExpiry);
  }
}
