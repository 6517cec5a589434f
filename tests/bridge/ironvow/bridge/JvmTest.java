package ironvow.bridge;

import static ironvow.bridge.Probes.INLINE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ironvow.support.ChildJvm;
import ironvow.support.Eventually;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** What needs a JVM of its own: its end, its first use of the bridge, and its heap. */
class JvmTest {
  @ParameterizedTest
  @EnumSource(Rust.Executor.class)
  void exitsOnceTheExecutorHasStoppedAndItsThreadsAreDetached(Rust.Executor executor) {
    ChildJvm.of(Exits.class, executor.name(), "stop")
        .run()
        .assertSuccess()
        .assertPrinted("attached at the end: []");
  }

  @ParameterizedTest
  @EnumSource(Rust.Executor.class)
  void exitsEvenIfTheExecutorIsLeftBusy(Rust.Executor executor) {
    ChildJvm.of(Exits.class, executor.name(), "leave").run().assertSuccess();
  }

  @Test
  void shutdownHookCanStopTheExecutor() {
    ChildJvm.of(Exits.class, "TOKIO", "hook")
        .run()
        .assertSuccess()
        .assertPrinted("in the hook: java.util.concurrent.CancellationException");
  }

  @Test
  void contextLoaderIsNeverAsked() {
    ChildJvm.of(Spies.class).run().assertSuccess().assertPrinted("asked for []");
  }

  @Test
  void futureDroppedOnAFullHeapFailsItsPromiseOnceThereIsRoom() {
    ChildJvm.of(FillsHeap.class)
        .flags("-Xmx16m", "-XX:+UseSerialGC")
        .run()
        .assertSuccess()
        .assertPrinted("java.util.concurrent.CancellationException: the Rust future was dropped");
  }

  static final class Exits {
    public static void main(String[] arguments) throws Exception {
      Rust.Executor.valueOf(arguments[0]).start(2);
      Promise<Object> pending = Rust.run("object", INLINE, INLINE.deferred().getPromise());
      assertEquals(1, Rust.runOn("i32", INLINE, 1).getValue());
      switch (arguments[1]) {
        case "stop" -> {
          Rust.stop();
          System.out.println("attached at the end: " + Probes.workers());
        }
        case "hook" -> {
          pending.onFailure(failure -> System.out.println("in the hook: " + failure));
          Runtime.getRuntime().addShutdownHook(new Thread(Rust::stop));
        }
        default -> keepBusy();
      }
    }

    private static void keepBusy() {
      Deferred<Object> input = INLINE.deferred();
      Rust.run("object", INLINE, input.getPromise()).onResolve(Exits::keepBusy);
      input.resolve(null);
    }
  }

  static final class Spies {
    public static void main(String[] arguments) throws Exception {
      List<String> asked = new CopyOnWriteArrayList<>();
      ClassLoader spy =
          new ClassLoader(null) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve)
                throws ClassNotFoundException {
              asked.add(name);
              return super.loadClass(name, resolve);
            }
          };
      // The engine is loaded first, so that only the bridge is watched.
      Deferred<Object> first = INLINE.deferred();
      first.getPromise().map(value -> value);
      Thread.currentThread().setContextClassLoader(spy);
      Rust.Executor.TOKIO.start(1);
      Promise<Object> watching =
          Rust.run("unit", INLINE, first.getPromise())
              .thenAccept(value -> Thread.currentThread().setContextClassLoader(spy));
      first.resolve(null);
      watching.getValue();
      for (String script : List.of("string", "bytes", "i64", "error", "wrap failure", "panic")) {
        for (Object value : List.of("text", new byte[1], 1L)) {
          Rust.runOn(script, INLINE, value).getFailure();
        }
        Rust.run(script, INLINE, INLINE.failed(new Exception())).getFailure();
      }
      Rust.run("object", INLINE, INLINE.deferred().getPromise());
      Rust.stop();
      System.out.println("asked for " + asked);
    }
  }

  static final class FillsHeap {
    private static volatile Object[] ballast;

    public static void main(String[] arguments) throws Exception {
      // What will run on the full heap runs once before, as linking it allocates.
      Thread.sleep(1);
      new CountDownLatch(1).countDown();
      Rust.stop();
      Rust.Executor.TOKIO.start(1);
      Promise<Object> pending = Rust.run("object", INLINE, INLINE.deferred().getPromise());
      CountDownLatch full = new CountDownLatch(1);
      Thread relief = new Thread(() -> freeSoonAfter(full));
      relief.start();
      Eventually.holds("relief is ready", () -> relief.getState() == Thread.State.WAITING);
      fill();
      full.countDown();
      Rust.stop();
      relief.join();
      System.out.println(pending.isDone() ? pending.getFailure() : "pending");
    }

    private static void fill() {
      for (int length = 1 << 16; length > 0; ) {
        try {
          Object[] more = new Object[length];
          more[0] = ballast;
          ballast = more;
        } catch (OutOfMemoryError e) {
          length /= 2;
        }
      }
    }

    private static void freeSoonAfter(CountDownLatch full) {
      try {
        full.await();
        Thread.sleep(500);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } finally {
        ballast = null;
      }
    }
  }
}
