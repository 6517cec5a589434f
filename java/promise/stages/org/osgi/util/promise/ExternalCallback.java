package org.osgi.util.promise;

/**
 * Settles a promise when somebody else's code calls it. That code will not call again, so a failure
 * here would leave the promise pending for good.
 */
abstract class ExternalCallback implements Runnable {
  /** The promise that it settles. */
  final DeferredPromiseImpl<?> promise;

  ExternalCallback(DeferredPromiseImpl<?> promise) {
    this.promise = promise;
    // On a full stack there would be no room to load its classes.
    Defaults.threads().pool();
  }

  /** Settles the promise. Doing it twice is harmless. */
  abstract void settle();

  /** A worker has a fresh stack. So a chain that alternates with foreign promises has no limit. */
  @Override
  public final void run() {
    try {
      settle();
    } catch (StackOverflowError full) {
      Stack.ensureLittle();
      if (!Defaults.threads().pool().submit(this)) {
        throw full;
      }
    } catch (InternalError panic) {
      // A CompletionStage would swallow it.
      Uncaught.report(panic);
    }
  }
}
