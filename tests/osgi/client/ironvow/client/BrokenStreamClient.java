package ironvow.client;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.osgi.util.pushstream.PushStreamProvider;
import org.osgi.util.pushstream.SimplePushEventSource;

/** Breaks a stream whose promise nobody reads, and gives the message that its onError gets. */
public final class BrokenStreamClient implements Callable<Object> {
  @Override
  public Object call() throws Exception {
    PushStreamProvider provider = new PushStreamProvider();
    CompletableFuture<Throwable> error = new CompletableFuture<>();
    try (SimplePushEventSource<Integer> source = provider.createSimpleEventSource(Integer.class)) {
      provider.createStream(source).onError(error::complete).forEach(n -> {});
      source.connectPromise().getValue();
      source.error(new Exception("broken"));
      return error.get().getMessage();
    }
  }
}
