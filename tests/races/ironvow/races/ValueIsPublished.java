package ironvow.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** The result is the value, and two plain fields that were written before it was published. */
@JCStressTest
@Outcome(id = "-1, 0, 0", expect = ACCEPTABLE, desc = "Not yet done.")
@Outcome(id = "7, 1, 1", expect = ACCEPTABLE, desc = "Done, and every earlier write shows.")
@State
public class ValueIsPublished {
  private final Deferred<Integer> source = Outcomes.INLINE.deferred();
  private int beforeResolve;
  private int inCallback;
  private final Promise<Integer> derived = source.getPromise().thenAccept(n -> inCallback = 1);

  @Actor
  public void write() {
    beforeResolve = 1;
    source.resolve(7);
  }

  @Actor
  public void read(III_Result result) {
    result.r1 = Outcomes.now(derived);
    result.r2 = result.r1 == Outcomes.PENDING ? 0 : beforeResolve;
    result.r3 = result.r1 == Outcomes.PENDING ? 0 : inCallback;
  }
}
