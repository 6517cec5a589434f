package ironvow.agents;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Scope;
import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** OpenTelemetry's Java agent carries the current span to callbacks on other threads. */
class OpenTelemetryTest {
  @Test
  void spanReachesEveryCallback() {
    ChildJvm jvm =
        ChildJvm.of(Program.class)
            // The JDK draws complaints of its own when the agent lists the loaded classes.
            .withoutJniChecks()
            .flags("-javaagent:" + Artifacts.path("openTelemetry"), "-XX:TieredStopAtLevel=1");
    for (String signal : List.of("traces", "metrics", "logs")) {
      jvm.property("otel." + signal + ".exporter", "none");
    }
    String output = jvm.run().assertSuccess().output();
    assertEquals(
        List.of(
            "> submit: 40 of 40",
            "> map: 40 of 40",
            "> three maps: 40 of 40",
            "> delay: 40 of 40",
            "> timeout: 40 of 40",
            "> delay on an own pool: 40 of 40",
            "> timeout on an own pool: 40 of 40",
            "> a task on the executor: 40 of 40",
            "> a task on the scheduler: 40 of 40"),
        output.lines().filter(line -> line.startsWith("> ")).toList(),
        output);
  }

  static final class Program {
    private static final int SPANS = 40;

    private Program() {}

    public static void main(String[] arguments) throws Exception {
      PromiseFactory defaults = new PromiseFactory(null);
      count("submit", () -> defaults.submit(Program::spanId).getValue());
      count("map", () -> after(defaults, source -> source));
      count("three maps", () -> after(defaults, source -> source.map(n -> n).map(n -> n)));
      count("delay", () -> after(defaults, source -> source.delay(1)));
      count("timeout", () -> after(defaults, source -> expiring(defaults)));

      ExecutorService pool = Executors.newFixedThreadPool(2);
      try {
        PromiseFactory own = new PromiseFactory(pool);
        count("delay on an own pool", () -> after(own, source -> source.delay(1)));
        count("timeout on an own pool", () -> after(own, source -> expiring(own)));
      } finally {
        pool.shutdown();
      }

      ExecutorService executor = (ExecutorService) defaults.executor();
      count("a task on the executor", () -> executor.submit(Program::spanId).get());
      ExecutorService scheduler = defaults.scheduledExecutor();
      count("a task on the scheduler", () -> scheduler.submit(Program::spanId).get());
    }

    private static Promise<Integer> expiring(PromiseFactory factory) {
      return factory.<Integer>deferred().getPromise().timeout(5).recover(expired -> 0);
    }

    /** The span that a map sees, where it follows these steps from a pending promise. */
    private static String after(PromiseFactory factory, UnaryOperator<Promise<Integer>> steps)
        throws Exception {
      Deferred<Integer> source = factory.deferred();
      Promise<String> seen = steps.apply(source.getPromise()).map(n -> spanId());
      source.resolve(0);
      return seen.getValue();
    }

    @SuppressWarnings("try") // A scope is only there to be closed.
    private static void count(String name, Callable<String> spanSeen) throws Exception {
      int carried = 0;
      for (int i = 0; i < SPANS; i++) {
        Span span = GlobalOpenTelemetry.getTracer("test").spanBuilder(name).startSpan();
        assertTrue(span.getSpanContext().isValid(), "the agent is at work");
        try (Scope current = span.makeCurrent()) {
          carried += span.getSpanContext().getSpanId().equals(spanSeen.call()) ? 1 : 0;
        }
        span.end();
      }
      System.out.println("> " + name + ": " + carried + " of " + SPANS);
    }

    private static String spanId() {
      return Span.current().getSpanContext().getSpanId();
    }
  }
}
