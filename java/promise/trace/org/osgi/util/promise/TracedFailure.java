package org.osgi.util.promise;

import java.util.concurrent.CancellationException;

/**
 * The record of an exception that promises have failed with. Whoever sees it in one of them has
 * seen it for all.
 */
final class TracedFailure extends WeakKey {
  final String type;
  final String message;
  volatile boolean isSeen;

  /** How many looks in a row have found no promise from which somebody may yet read it. */
  int looksLost;

  /** The promise that it reached last. */
  volatile Traced latest;

  TracedFailure(Throwable failure) {
    super(failure);
    type = failure.getClass().getName();
    isSeen = failure instanceof CancellationException;
    // An override is a client's code, and may well print a value.
    Class<?> author = Inspection.authorOf(failure, "getMessage");
    boolean isPlain = author == Throwable.class || author == NullPointerException.class;
    message = isPlain ? Snapshot.shorten(failure.getMessage()) : null;
  }
}
