package ironvow.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** The result is the list that {@code all} gave, as digits, and its callbacks. */
@JCStressTest
@Outcome(id = "12, 1", expect = ACCEPTABLE, desc = "One of the two completes the list.")
@State
public class LastInputAgainstLastInput {
  private final Deferred<Integer> left = Outcomes.INLINE.deferred();
  private final Deferred<Integer> right = Outcomes.INLINE.deferred();
  private final AtomicInteger callbacks = new AtomicInteger();
  private final Promise<Integer> digits =
      Outcomes.INLINE
          .<Integer, Integer>all(List.of(left.getPromise(), right.getPromise()))
          .onResolve(callbacks::incrementAndGet)
          .map(values -> values.get(0) * 10 + values.get(1));

  @Actor
  public void first() {
    left.resolve(1);
  }

  @Actor
  public void second() {
    right.resolve(2);
  }

  @Arbiter
  public void read(II_Result result) {
    result.r1 = Outcomes.now(digits);
    result.r2 = callbacks.get();
  }
}
