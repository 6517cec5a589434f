package ironvow.races;

import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.osgi.util.promise.PromiseFactory;

/** Hands each timer back to the thread that armed it, so that an actor can fire it. */
final class HandTimers extends ScheduledThreadPoolExecutor {
  static final PromiseFactory FACTORY =
      new PromiseFactory(PromiseFactory.inlineExecutor(), new HandTimers());

  private static final ThreadLocal<Runnable> ARMED = new ThreadLocal<>();

  /** Stands for every timer, so that cancelling one does nothing. */
  private final ScheduledFuture<?> spent;

  private HandTimers() {
    super(0);
    spent = super.schedule(() -> {}, 1, TimeUnit.DAYS);
    spent.cancel(false);
    shutdownNow();
  }

  static Runnable lastArmed() {
    return ARMED.get();
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable timer, long delay, TimeUnit unit) {
    ARMED.set(timer);
    return spent;
  }
}
