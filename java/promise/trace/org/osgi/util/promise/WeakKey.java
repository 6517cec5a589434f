package org.osgi.util.promise;

import java.lang.ref.WeakReference;

/** Stands for an object in a map. It neither keeps that alive nor calls a method of it. */
class WeakKey extends WeakReference<Object> {
  private final int hash;

  WeakKey(Object subject) {
    super(subject);
    hash = System.identityHashCode(subject);
  }

  @Override
  public final int hashCode() {
    return hash;
  }

  @Override
  public final boolean equals(Object other) {
    return other == this || get() != null && get() == ((WeakKey) other).get();
  }
}
