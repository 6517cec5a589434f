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

/** The result is the earlier dependent's value, the racing one's, and the latter's callbacks. */
@JCStressTest
@Outcome(id = "7, 8, 1", expect = ACCEPTABLE, desc = "Both have run, once.")
@State
public class ResolveAgainstSubscribe {
  private final Deferred<Integer> source = Outcomes.INLINE.deferred();
  private final Promise<Integer> earlier = source.getPromise().map(n -> n);
  private final AtomicInteger callbacks = new AtomicInteger();
  private Promise<Integer> racing;

  @Actor
  public void resolve() {
    source.resolve(7);
  }

  @Actor
  public void subscribe() {
    // The second stage races against the settling of a derived promise.
    racing = source.getPromise().map(n -> n).map(n -> n + callbacks.incrementAndGet());
  }

  @Arbiter
  public void read(III_Result result) {
    result.r1 = Outcomes.now(earlier);
    result.r2 = Outcomes.now(racing);
    result.r3 = callbacks.get();
  }
}
