package ironvow.client;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;
import org.osgi.util.pushstream.PushEventSource;
import org.osgi.util.pushstream.PushStream;
import org.osgi.util.pushstream.PushStreamProvider;
import org.osgi.util.pushstream.QueuePolicyOption;
import org.osgi.util.pushstream.SimplePushEventSource;

/**
 * Pushes 1 to 1,000 into streams on the default executor and scheduler. Gives their sum, the count
 * of events under a long timeout, and the failure of a stream that stays silent.
 */
public final class StreamClient implements Callable<Object> {
  private final PromiseFactory defaults = new PromiseFactory(null);
  private final PushStreamProvider provider = new PushStreamProvider();

  @Override
  public Object call() throws Exception {
    try (SimplePushEventSource<Integer> source =
        provider
            .buildSimpleEventSource(Integer.class)
            .withQueuePolicy(QueuePolicyOption.BLOCK)
            .build()) {
      Promise<Integer> sum =
          streamOf(source).asyncMap(4, 0, n -> defaults.submit(() -> n)).reduce(0, Integer::sum);
      Promise<Long> inTime = streamOf(source).timeout(Duration.ofHours(12)).count();
      Promise<Long> silent = streamOf(consumer -> () -> {}).timeout(Duration.ofMillis(5)).count();
      source.connectPromise().getValue();
      IntStream.rangeClosed(1, 1_000).forEach(source::publish);
      source.endOfStream();
      return Arrays.asList(
          sum.getValue(), inTime.getValue(), silent.getFailure().getClass().getSimpleName());
    }
  }

  private PushStream<Integer> streamOf(PushEventSource<Integer> source) {
    return provider
        .buildStream(source)
        .withExecutor(defaults.executor())
        .withScheduler(defaults.scheduledExecutor())
        .withQueuePolicy(QueuePolicyOption.BLOCK)
        .withPushbackPolicy(queue -> 0)
        .build();
  }
}
