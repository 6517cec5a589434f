package ironvow.bench.work;

import static ironvow.bench.work.Answers.expect;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/**
 * The workloads that every library runs. Each checks its answer and returns its last promise, which
 * JMH consumes, so the compiler cannot drop it.
 */
@State(Scope.Benchmark)
public class Stages {
  private static final long HOUR_MILLIS = 3_600_000;

  /** Whether callbacks run on the inline executor or on the default one. */
  @Param("true")
  boolean inline;

  /** How many stages, tasks or timers an operation makes. */
  @Param("10")
  int items;

  // Not a constant, so nothing is folded; small, so most answers need no new box.
  private Integer seed = 1;
  private int size;
  private Library<Object, Object> library;
  private ExecutorService partner;

  /** Opens the library. The partner's thread starts only if a workload uses it. */
  @Setup
  public void open() {
    library = Library.open(inline);
    partner = Executors.newSingleThreadExecutor();
  }

  /** Warms up on at most 10,000 items, since one operation on a million may take seconds. */
  @Setup(Level.Iteration)
  public void chooseSize(IterationParams iteration) {
    size = iteration.getType() == IterationType.WARMUP ? Math.min(items, 10_000) : items;
  }

  /** Lets the JVM exit. */
  @TearDown
  public void close() {
    partner.shutdown();
  }

  /** Deferred, resolve, read. */
  @Benchmark
  public Object deferred() throws Exception {
    Object deferred = library.deferred();
    Object promise = library.promise(deferred);
    library.resolve(deferred, seed);
    return checked(promise, 0);
  }

  /** A chain of maps on a resolved promise. */
  @Benchmark
  public Object resolvedChain() throws Exception {
    return checked(chainOn(library.resolved(seed)), size);
  }

  /** A chain of maps on a pending promise, resolve, wait. */
  @Benchmark
  public Object chain() throws Exception {
    Object deferred = library.deferred();
    Object tail = chainOn(library.promise(deferred));
    library.resolve(deferred, seed);
    return checked(tail, size);
  }

  /** Two threads, each with chains of its own. */
  @Benchmark
  @Threads(2)
  public Object chainsApart() throws Exception {
    return chain();
  }

  /** Maps side by side on one pending promise, resolve, wait for each. */
  @Benchmark
  public Object fan() throws Exception {
    Object deferred = library.deferred();
    Object[] stages = fanOn(library.promise(deferred), size);
    library.resolve(deferred, seed);
    return checkedEach(stages);
  }

  /** As {@link #fan}, but two threads add half of the maps each, at the same time. */
  @Benchmark
  public Object fanShared() throws Exception {
    Object deferred = library.deferred();
    Object source = library.promise(deferred);
    Future<Object[]> adding = partner.submit(() -> fanOn(source, size / 2));
    Object[] mine = fanOn(source, size / 2);
    Object[] theirs = adding.get();
    library.resolve(deferred, seed);
    checkedEach(theirs);
    return checkedEach(mine);
  }

  /** Submits, all, wait. */
  @Benchmark
  public Object submits() throws Exception {
    List<Object> tasks = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      tasks.add(library.submit(i % 128));
    }
    List<Integer> values = library.awaitAll(tasks);
    for (int i = 0; i < size; i++) {
      expect(i % 128, values.get(i));
    }
    return values;
  }

  /** Arms timeouts, each on a promise of its own, then resolves and reads them oldest first. */
  @Benchmark
  public Object timeouts() throws Exception {
    Object[] sources = new Object[size];
    Object[] guarded = new Object[size];
    for (int i = 0; i < size; i++) {
      sources[i] = library.deferred();
      guarded[i] = library.timeout(library.promise(sources[i]), HOUR_MILLIS);
    }
    for (int i = 0; i < size; i++) {
      library.resolve(sources[i], seed);
      checked(guarded[i], 0);
    }
    return guarded;
  }

  private Object chainOn(Object source) {
    Object tail = source;
    for (int i = 0; i < size; i++) {
      tail = library.increment(tail);
    }
    return tail;
  }

  private Object[] fanOn(Object source, int count) {
    Object[] stages = new Object[count];
    for (int i = 0; i < count; i++) {
      stages[i] = library.increment(source);
    }
    return stages;
  }

  private Object checked(Object promise, int increments) throws Exception {
    expect(seed + increments, library.await(promise));
    return promise;
  }

  private Object[] checkedEach(Object[] stages) throws Exception {
    for (Object stage : stages) {
      checked(stage, 1);
    }
    return stages;
  }
}
