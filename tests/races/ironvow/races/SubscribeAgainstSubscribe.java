package ironvow.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.osgi.util.promise.Deferred;

/** The result is the turn in which each of four callbacks ran, two from each thread. */
@JCStressTest
@Outcome(
    id = {"1, 2, 3, 4", "1, 3, 2, 4", "1, 4, 2, 3", "2, 3, 1, 4", "2, 4, 1, 3", "3, 4, 1, 2"},
    expect = ACCEPTABLE,
    desc = "None is lost, and each thread's two keep their order.")
@State
public class SubscribeAgainstSubscribe {
  private final Deferred<Integer> source = Outcomes.INLINE.deferred();
  private int turn;

  @Actor
  public void first(IIII_Result result) {
    source.getPromise().onResolve(() -> result.r1 = ++turn).onResolve(() -> result.r2 = ++turn);
  }

  @Actor
  public void second(IIII_Result result) {
    source.getPromise().onResolve(() -> result.r3 = ++turn).onResolve(() -> result.r4 = ++turn);
  }

  @Arbiter
  public void resolve(IIII_Result result) {
    source.resolve(7);
  }
}
