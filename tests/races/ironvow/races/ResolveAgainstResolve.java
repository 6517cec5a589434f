package ironvow.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;
import org.osgi.util.promise.Deferred;

/** The result is what each resolver saw once its call was over, the winners, and the callbacks. */
@JCStressTest
@Outcome(
    id = {"1, 1, 1, 1", "2, 2, 1, 1"},
    expect = ACCEPTABLE,
    desc = "One wins, and the loser sees its value.")
@State
public class ResolveAgainstResolve {
  private final Deferred<Integer> source = Outcomes.INLINE.deferred();
  private final AtomicInteger winners = new AtomicInteger();
  private final AtomicInteger callbacks = new AtomicInteger();

  public ResolveAgainstResolve() {
    source.getPromise().onResolve(callbacks::incrementAndGet);
  }

  @Actor
  public void first(IIII_Result result) {
    result.r1 = resolve(1);
  }

  @Actor
  public void second(IIII_Result result) {
    result.r2 = resolve(2);
  }

  @Arbiter
  public void count(IIII_Result result) {
    result.r3 = winners.get();
    result.r4 = callbacks.get();
  }

  private int resolve(int value) {
    try {
      source.resolve(value);
    } catch (IllegalStateException lost) {
      return Outcomes.now(source.getPromise());
    }
    winners.incrementAndGet();
    return Outcomes.now(source.getPromise());
  }
}
