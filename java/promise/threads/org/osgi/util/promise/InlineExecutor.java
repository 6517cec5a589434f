package org.osgi.util.promise;

import java.util.concurrent.Executor;

/** Runs each task on the calling thread. The engine knows it, and does so without asking. */
final class InlineExecutor implements Executor {
  static final Executor INSTANCE = new InlineExecutor();

  private InlineExecutor() {}

  @Override
  public void execute(Runnable task) {
    task.run();
  }
}
