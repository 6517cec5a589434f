package ironvow.conformance;

import static org.osgi.util.promise.PromiseFactory.Option.CALLBACKS_EXECUTOR_THREAD;

import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.osgi.util.promise.PromiseFactory;

/** Each kind of executor, without and with {@code CALLBACKS_EXECUTOR_THREAD}. */
enum Mode {
  INLINE(PromiseFactory.inlineExecutor(), false),
  INLINE_WITH_OPTION(PromiseFactory.inlineExecutor(), true),
  POOL(pool(), false),
  POOL_WITH_OPTION(pool(), true),
  DEFAULT(null, false),
  DEFAULT_WITH_OPTION(null, true);

  private final Executor executor;
  final boolean option;

  Mode(Executor executor, boolean option) {
    this.executor = executor;
    this.option = option;
  }

  PromiseFactory factory() {
    return factory(executor, null, option);
  }

  static PromiseFactory factory(
      Executor executor, ScheduledExecutorService scheduler, boolean option) {
    return option
        ? new PromiseFactory(executor, scheduler, CALLBACKS_EXECUTOR_THREAD)
        : new PromiseFactory(executor, scheduler);
  }

  boolean isInline() {
    return this == INLINE || this == INLINE_WITH_OPTION;
  }

  private static Executor pool() {
    return Executors.newFixedThreadPool(
        3,
        task -> {
          Thread thread = new Thread(task, "caller's pool");
          thread.setDaemon(true);
          return thread;
        });
  }
}
