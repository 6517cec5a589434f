package org.osgi.util.promise;

/**
 * The timer's side of a {@code timeout}; a {@link Forwarder} is the source's. Both offer an outcome
 * to the same promise, and each removes the other, so nothing of a timeout outlives it.
 */
final class Timeout extends ExternalCallback {
  final TimeoutException exception;

  final DeferredPromiseImpl<?> source;
  long milliseconds;

  private final Alarm alarm = new Alarm(this);
  private final Forwarder<?> sourceSide;

  Timeout(DeferredPromiseImpl<?> source, TimeoutException exception) {
    super(new DeferredPromiseImpl<>(source.ownFactory));
    this.source = source;
    this.exception = exception;
    sourceSide = new Forwarder<>(source.ownFactory, source, Op.TIMEOUT, alarm, promise);
  }

  /** Starts the race, where {@code plan} is the engine's for the timer's side. */
  Promise<?> start(long milliseconds, int plan) {
    this.milliseconds = milliseconds;
    promise.stageCallback = this;
    try {
      alarm.set(source.ownFactory.scheduledExecutor(), milliseconds);
    } catch (Throwable refusal) {
      Forwarder<?> timerSide = new Forwarder<>(source.ownFactory, source, plan, this, promise);
      Loop.run(timerSide, Turn.reportRefusal(refusal, timerSide, plan, null), false);
    }
    try {
      sourceSide.subscribeStage();
    } catch (Throwable thrown) {
      alarm.cancel();
      throw thrown;
    }
    return promise.asConstant();
  }

  void withdraw() {
    sourceSide.withdrawFrom(source);
  }

  @Override
  void settle() {
    withdraw();
    promise.offerOutcome(true, exception);
  }
}
