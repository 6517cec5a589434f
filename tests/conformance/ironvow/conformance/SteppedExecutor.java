package ironvow.conformance;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;

/** An executor for one thread, whose tasks run only when they are stepped. */
public final class SteppedExecutor implements Executor {
  private final Queue<Runnable> tasks = new ArrayDeque<>();

  @Override
  public void execute(Runnable task) {
    tasks.add(task);
  }

  /** Runs the oldest task, and tells whether there was one. */
  public boolean step() {
    Runnable task = tasks.poll();
    if (task != null) {
      task.run();
    }
    return task != null;
  }

  /** Runs tasks until none is left, and returns how many ran. */
  public int drain() {
    int count = 0;
    while (step()) {
      count++;
    }
    return count;
  }
}
