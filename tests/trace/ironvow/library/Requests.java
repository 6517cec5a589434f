package ironvow.library;

import org.osgi.util.promise.Deferred;

/** A library that makes its Deferreds deep within itself. */
public final class Requests {
  private Requests() {}

  public static Deferred<String> open() {
    return descend(12);
  }

  private static Deferred<String> descend(int levels) {
    return levels == 0 ? new Deferred<>() : descend(levels - 1);
  }
}
