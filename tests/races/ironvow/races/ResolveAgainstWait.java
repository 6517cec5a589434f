package ironvow.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** A lost wake-up shows as a hang, which jcstress reports as an error. */
@JCStressTest
@Outcome(id = "7", expect = ACCEPTABLE, desc = "The waiter is woken.")
@State
public class ResolveAgainstWait {
  private final Deferred<Integer> source = Outcomes.INLINE.deferred();
  private final Promise<Integer> derived = source.getPromise().map(n -> n);

  @Actor
  public void resolve() {
    source.resolve(7);
  }

  @Actor
  public void await(I_Result result) {
    result.r1 = Outcomes.await(derived);
  }
}
