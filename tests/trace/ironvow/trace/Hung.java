package ironvow.trace;

import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import org.osgi.util.function.Function;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** The program that {@link AttachTest} asks. It hangs in the named way until its input ends. */
final class Hung {
  static final String READY = "ready to be asked";

  private static final List<Deferred<Integer>> OPEN = new ArrayList<>();

  private Hung() {}

  /** A callback that nobody may print, hash or compare. */
  static final class Parser implements Function<Integer, Integer> {
    @Override
    public Integer apply(Integer number) {
      return number + 1;
    }

    @Override
    public int hashCode() {
      throw touched();
    }

    @Override
    public boolean equals(Object other) {
      throw touched();
    }

    @Override
    public String toString() {
      throw touched();
    }

    private static Error touched() {
      System.out.println("touched");
      return new AssertionError();
    }
  }

  public static void main(String[] arguments) throws Exception {
    Callable<?> afterwards =
        switch (arguments[0]) {
          case "chain" -> chain(Thread::new);
          case "virtual" -> chain(virtualThreads());
          case "shapes" -> shapes();
          case "copies" -> copies(arguments[1], arguments[2]);
          case "settled" -> new PromiseFactory(null).resolved(1)::getValue;
          default -> () -> "nothing";
        };
    System.out.println(READY);
    System.in.readAllBytes();
    System.out.println("ended with " + afterwards.call());
    System.exit(0);
  }

  private static Promise<Integer> open() {
    OPEN.add(new PromiseFactory(PromiseFactory.inlineExecutor()).deferred());
    return OPEN.get(OPEN.size() - 1).getPromise();
  }

  /** Gives what ends the hang, and tells its result and what the question has left behind. */
  private static Callable<?> chain(ThreadFactory threads) {
    Deferred<Integer> outer = new Deferred<>();
    outer.resolveWith(open().map(new Parser()));
    Promise<Integer> end = outer.getPromise().timeout(300_000).filter(n -> n > 0);
    FutureTask<Integer> result = block(threads, "client \u0e44\u0e21\u0e48", () -> await(end));
    return () -> {
      OPEN.get(0).resolve(41);
      var names = System.getProperties().stringPropertyNames().stream();
      return result.get() + ", " + names.filter(name -> name.startsWith("ironvow.why")).toList();
    };
  }

  private static Integer await(Promise<Integer> promise) throws Exception {
    return promise.getValue();
  }

  private static Callable<?> shapes() {
    PromiseFactory inline = new PromiseFactory(PromiseFactory.inlineExecutor());
    Deferred<Integer> knot = inline.deferred();
    knot.resolveWith(knot.getPromise().map(new Parser()));
    block(Thread::new, "in a cycle", knot.getPromise()::getValue);
    block(Thread::new, "delayed", inline.resolved(1).delay(300_000)::getValue);
    block(Thread::new, "joined", inline.all(List.of(inline.resolved(1), open()))::getFailure);
    block(Thread::new, "foreign", inline.resolvedWith(new CompletableFuture<>())::getValue);

    Semaphore never = new Semaphore(0);
    Executor worker = Executors.newSingleThreadExecutor(task -> new Thread(task, "worker"));
    Callable<Object> task =
        () -> {
          // Called from a frame of our own, which later JDKs do not show for a method reference.
          never.acquireUninterruptibly();
          return null;
        };
    block(Thread::new, "submitter", new PromiseFactory(worker).submit(task)::getValue);
    while (!never.hasQueuedThreads()) {
      Thread.onSpinWait();
    }

    Promise<Integer> longChain = open();
    for (int i = 0; i < 150_000; i++) {
      longChain = longChain.map(n -> n);
    }
    block(Thread::new, "far", longChain::getValue);
    return () -> "nothing";
  }

  /** Hangs on two copies of the package, and gives what frees the second and sees it collected. */
  private static Callable<?> copies(String promiseJar, String functionJar) throws Exception {
    block(Thread::new, "on the first", open()::getValue);
    URL[] jars = {Path.of(promiseJar).toUri().toURL(), Path.of(functionJar).toUri().toURL()};
    ClassLoader loader = new URLClassLoader(jars, ClassLoader.getPlatformClassLoader());
    Object deferred = loader.loadClass(Deferred.class.getName()).getConstructor().newInstance();
    Object promise = deferred.getClass().getMethod("getPromise").invoke(deferred);
    var getValue = loader.loadClass(Promise.class.getName()).getMethod("getValue");
    FutureTask<?> wait = block(Thread::new, "on the second", () -> getValue.invoke(promise));
    WeakReference<?> second = new WeakReference<>(loader);
    return () -> {
      wait.cancel(true);
      for (int i = 0; i < 300 && second.get() != null; i++) {
        Thread.sleep(100);
        System.gc();
      }
      return second.get() == null ? "the second collected" : "the second kept";
    };
  }

  private static ThreadFactory virtualThreads() throws ReflectiveOperationException {
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    Class<?> type = Class.forName("java.lang.Thread$Builder");
    return (ThreadFactory) type.getMethod("factory").invoke(builder);
  }

  private static <T> FutureTask<T> block(ThreadFactory threads, String name, Callable<T> wait) {
    FutureTask<T> task = new FutureTask<>(wait);
    Thread thread = threads.newThread(task);
    thread.setName(name);
    thread.start();
    while (!isOnPromise(LockSupport.getBlocker(thread))) {
      LockSupport.parkNanos(1_000_000);
    }
    return task;
  }

  private static boolean isOnPromise(Object blocker) {
    return blocker != null && blocker.getClass().getName().startsWith("org.osgi.util.promise.");
  }
}
