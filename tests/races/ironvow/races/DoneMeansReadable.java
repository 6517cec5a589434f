package ironvow.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** The result is what getValue, a late map and toString make of a promise once isDone is true. */
@JCStressTest
@Outcome(id = "-1, 0, 0", expect = ACCEPTABLE, desc = "Not yet done.")
@Outcome(id = "7, 7, 1", expect = ACCEPTABLE, desc = "Done, and all three have the value.")
@State
public class DoneMeansReadable {
  private final Deferred<Integer> source = Outcomes.INLINE.deferred();

  @Actor
  public void resolve() {
    source.resolve(7);
  }

  @Actor
  public void read(III_Result result) {
    Promise<Integer> promise = source.getPromise();
    boolean done = promise.isDone();
    result.r1 = done ? Outcomes.await(promise) : Outcomes.PENDING;
    result.r2 = done ? Outcomes.now(promise.map(n -> n)) : 0;
    result.r3 = done && promise.toString().endsWith("[resolved: 7]") ? 1 : 0;
  }
}
