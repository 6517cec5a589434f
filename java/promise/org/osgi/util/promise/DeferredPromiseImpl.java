package org.osgi.util.promise;

/**
 * A promise that is born pending. One that waits on a source is called a stage, and is its own node
 * in that source's list of dependents: 48 bytes, and nothing outside the Java heap.
 */
class DeferredPromiseImpl<T> extends PromiseImpl<T> {
  // The dependents. They are the engine's, until it gives them to the thread that settled this.
  DeferredPromiseImpl<?> first;
  private DeferredPromiseImpl<?> last;

  // What a stage needs until it is over. After that, Loop keeps its way back in the first three.
  DeferredPromiseImpl<?> next;
  PromiseImpl<?> source;
  int plan;
  Object callback;

  /** Makes a promise that is settled by {@link #offer}, or by a {@link Link}. */
  DeferredPromiseImpl(PromiseFactory factory) {
    this(factory, null, 0, null);
  }

  /** Makes a stage. Promises that one thread makes share a lock, which others seldom want. */
  DeferredPromiseImpl(PromiseFactory factory, PromiseImpl<?> source, int op, Object callback) {
    super(factory, factory.traits, (int) Thread.currentThread().getId() & State.STRIPES - 1, null);
    this.source = source;
    this.plan = op;
    this.callback = callback;
  }

  /** Sets this new stage waiting on its source, and gives the promise that stands for it. */
  @SuppressWarnings("unchecked") // The source stands for a stage only if no value gets through.
  final Promise<T> subscribe() {
    PromiseImpl<?> from = source;
    int verdict;
    while ((verdict = Engine.subscribe(from, from.word(), this, plan)) == Verdict.SHALLOW) {
      Stack.reserve();
    }
    if (verdict == Verdict.GONE) {
      return this;
    }
    if (verdict == Verdict.SAME) {
      return (Promise<T>) from;
    }
    verdict = Loop.run(verdict == Verdict.DOWN ? (DeferredPromiseImpl<?>) from : this, verdict, 0);
    return verdict == Verdict.GONE ? asConstant() : constant(verdict == Verdict.FAILED);
  }

  /** Settles this and sets its dependents going, or returns false if it had settled already. */
  final boolean offer(boolean failed, Object result) {
    int verdict;
    while ((verdict = Engine.offer(this, word(), failed, result)) == Verdict.SHALLOW) {
      Stack.reserve();
    }
    if ((verdict & Verdict.DOWN) != 0) {
      Loop.run(this, verdict, 0);
    }
    return verdict != Verdict.LOST;
  }

  /** Removes and gives the next dependent of this settled promise, or null. */
  final DeferredPromiseImpl<?> takeDependent() {
    if ((word() & State.ORDERED) != 0) {
      return Engine.take(this, word());
    }
    DeferredPromiseImpl<?> stage = first;
    if (stage != null) {
      first = stage.next;
      last = null;
      stage.next = null;
    }
    return stage;
  }

  /** Lets go of what this stage needed while it ran. */
  void release() {
    source = null;
    callback = null;
  }

  @Override
  final void await() throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    if (!isDone()) {
      Waiter.await(this);
    }
  }

  @Override
  final Promise<T> asConstant() {
    return isDone() ? constant(hasFailed()) : this;
  }

  private Promise<T> constant(boolean failed) {
    try {
      return failed
          ? new FailedPromiseImpl<>(factory, outcome)
          : new ResolvedPromiseImpl<>(factory, outcome);
    } catch (OutOfMemoryError full) {
      // A callback has run, and its outcome must not be lost. A fresh stage is not settled yet.
      offer(failed, outcome);
      release();
      return this;
    }
  }
}
