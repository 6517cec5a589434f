package ironvow.library;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** Runs commands on one thread, and makes every Deferred on one line. */
public final class Gateway {
  private record Work(Callable<?> command, Deferred<Object> answer) {}

  private final BlockingQueue<Work> queue = new LinkedBlockingQueue<>();

  public Promise<Object> execute(Callable<?> command) {
    Deferred<Object> answer = new Deferred<>();
    queue.add(new Work(command, answer));
    return answer.getPromise();
  }

  /** The life of its thread. */
  public Void serve() throws Exception {
    while (true) {
      Work work = queue.take();
      work.answer().resolve(work.command().call());
    }
  }
}
