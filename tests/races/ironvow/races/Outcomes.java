package ironvow.races;

import java.lang.reflect.InvocationTargetException;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;
import org.osgi.util.promise.TimeoutException;

/** Turns promises into the numbers that jcstress counts. Any outcome not listed is a failure. */
final class Outcomes {
  static final PromiseFactory INLINE = new PromiseFactory(PromiseFactory.inlineExecutor());

  static final int TIMED_OUT = 0;
  static final int PENDING = -1;
  static final int FAILED = -2;

  private Outcomes() {}

  /** The value, or one of the constants, without waiting. */
  static int now(Promise<Integer> promise) {
    return promise.isDone() ? await(promise) : PENDING;
  }

  static int await(Promise<Integer> promise) {
    try {
      return promise.getValue();
    } catch (InvocationTargetException e) {
      return e.getCause() instanceof TimeoutException ? TIMED_OUT : FAILED;
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
