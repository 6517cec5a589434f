package ironvow.bench;

import java.util.Locale;

/** A library under test. The two Promise JARs come first, so that their forks are neighbours. */
enum Subject {
  IRONVOW("Ironvow"),
  OFFICIAL("Official JAR"),
  COMPLETABLE("CompletableFuture"),
  GUAVA("Guava");

  final String title;

  Subject(String title) {
    this.title = title;
  }

  /** The name used in options. */
  String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean isPromiseJar() {
    return this == IRONVOW || this == OFFICIAL;
  }
}
