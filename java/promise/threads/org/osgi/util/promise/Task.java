package org.osgi.util.promise;

/** Work for the default pool that is no {@code Runnable}, because clients hold it. */
interface Task {
  /**
   * Does the work.
   *
   * @param onWorker whether this is a pool worker's whole task, with no caller waiting for it
   */
  void runAsTask(boolean onWorker);
}
