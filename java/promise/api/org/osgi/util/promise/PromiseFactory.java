package org.osgi.util.promise;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Makes promises, and chooses the threads for their callbacks and timers. Promises derived from
 * them keep the same factory. Any thread may use it.
 *
 * <p>The default executors are shared by all factories. Their threads are daemons, and end when
 * they have been idle for a few seconds.
 */
@ConsumerType
public class PromiseFactory {
  /** Ways to change how a factory's promises behave. */
  public enum Option {
    /**
     * Sends a callback to the executor even if its promise has settled already, where it would
     * otherwise run at once on the thread that registers it. A factory also has this option if it
     * is made while the system property {@code org.osgi.util.promise.allowCurrentThread} is false.
     */
    CALLBACKS_EXECUTOR_THREAD;

    /** Not the factory's own, since a mock of its static methods silences private ones too. */
    boolean isAmong(Option[] options) {
      boolean found = false;
      for (Option option : requireNonNull(options, "options")) {
        found |= requireNonNull(option, "option") == this;
      }
      return found;
    }
  }

  /** What its promises have in common. */
  final int promiseTraits;

  /** Another factory in a spy, which is a copy, and null in a mock, which no constructor made. */
  final transient PromiseFactory constructedAs = this;

  // Null stands for the default.
  private final Executor callbackExecutor;
  private final ScheduledExecutorService scheduledExecutor;

  /**
   * Makes a factory with the default scheduler.
   *
   * @param callbackExecutor runs callbacks; null for the default executor
   */
  public PromiseFactory(Executor callbackExecutor) {
    this(callbackExecutor, null);
  }

  /**
   * Makes a factory.
   *
   * @param callbackExecutor runs callbacks; null for the default executor
   * @param scheduledExecutor runs the timers of {@code timeout} and {@code delay}; null for the
   *     default scheduler
   */
  public PromiseFactory(Executor callbackExecutor, ScheduledExecutorService scheduledExecutor) {
    this(false, callbackExecutor, scheduledExecutor);
  }

  /**
   * Makes a factory with options.
   *
   * @param callbackExecutor runs callbacks; null for the default executor
   * @param scheduledExecutor runs the timers of {@code timeout} and {@code delay}; null for the
   *     default scheduler
   * @param options the options, none of them null
   */
  public PromiseFactory(
      Executor callbackExecutor, ScheduledExecutorService scheduledExecutor, Option... options) {
    this(Option.CALLBACKS_EXECUTOR_THREAD.isAmong(options), callbackExecutor, scheduledExecutor);
  }

  PromiseFactory(boolean ordered, Executor executor, ScheduledExecutorService scheduler) {
    this.callbackExecutor = executor;
    this.scheduledExecutor = scheduler;
    this.promiseTraits = Stages.traits(getClass(), executor, ordered);
  }

  /**
   * Gives an executor that runs each task at once, on the calling thread. With it, everything that
   * depends on a promise has run by the time that {@code resolve} returns.
   *
   * @return the executor
   */
  public static Executor inlineExecutor() {
    return Stages.inlineExecutor();
  }

  /**
   * Gives the executor for callbacks. A subclass may override this, and is asked for each callback.
   *
   * @return the executor, never null
   */
  public Executor executor() {
    return callbackExecutor != null ? callbackExecutor : Stages.defaultExecutor();
  }

  /**
   * Gives the scheduler for timers. A subclass may override this, and is asked for each timer.
   *
   * @return the scheduler, never null
   */
  public ScheduledExecutorService scheduledExecutor() {
    return scheduledExecutor != null ? scheduledExecutor : Stages.defaultScheduler();
  }

  /**
   * Makes a pending promise, with the means to settle it.
   *
   * @param <T> the type of the value
   * @return a new deferred
   */
  public <T> Deferred<T> deferred() {
    return new Deferred<>(this);
  }

  /**
   * Makes a promise that has a value.
   *
   * @param <T> the type of the value
   * @param value the value, which may be null
   * @return the promise
   */
  public <T> Promise<T> resolved(T value) {
    return Stages.resolved(this, value);
  }

  /**
   * Makes a promise that has failed.
   *
   * @param <T> the type of the value that it lacks
   * @param failure the failure, not null
   * @return the promise
   */
  public <T> Promise<T> failed(Throwable failure) {
    return Stages.failed(this, requireNonNull(failure, "failure"));
  }

  /**
   * Runs a task on the executor.
   *
   * @param <T> the type of its result
   * @param task the task, not null
   * @return a promise of its result, which fails with whatever the task or the executor throws
   */
  public <T> Promise<T> submit(Callable<? extends T> task) {
    return Stages.submit(this, requireNonNull(task, "task"));
  }

  /**
   * Joins promises. The result settles when the last of them has, even if one failed earlier.
   *
   * @param <T> the type of the list's elements
   * @param <S> the type of the inputs' values
   * @param promises the inputs, none of them null
   * @return a promise of a modifiable list of their values in the same order, or of a {@link
   *     FailedPromisesException} that lists those that failed
   */
  public <T, S extends T> Promise<List<T>> all(Collection<Promise<S>> promises) {
    return Stages.all(this, requireNonNull(promises, "promises").toArray());
  }

  /**
   * Makes a promise that follows a completion stage.
   *
   * @param <T> the type of the value
   * @param with the stage, not null
   * @return a promise of its outcome
   */
  public <T> Promise<T> resolvedWith(CompletionStage<? extends T> with) {
    return Stages.adopt(this, Stages.mirror(requireNonNull(with, "with")));
  }

  /**
   * Makes a promise of this factory that follows any other promise.
   *
   * @param <T> the type of the value
   * @param with the other promise, not null
   * @return a promise of its outcome
   */
  public <T> Promise<T> resolvedWith(Promise<? extends T> with) {
    return Stages.adopt(this, requireNonNull(with, "with"));
  }

  /**
   * Gives a collector that joins a stream's promises with {@link #all(Collection)}.
   *
   * @param <T> the type of the list's elements
   * @param <S> the type of the inputs' values
   * @return the collector
   */
  public <T, S extends T> Collector<Promise<S>, ?, Promise<List<T>>> toPromise() {
    return Collectors.collectingAndThen(Collectors.<Promise<S>>toList(), this::<T, S>all);
  }
}
