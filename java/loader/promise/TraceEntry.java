package org.osgi.util.promise;

/** Tracing's own entry point, so that a JVM which never traces registers none of its methods. */
final class TraceEntry {
  private TraceEntry() {}

  /** Registers tracing's native methods. The library must have been loaded. */
  static void bind() {
    bindThisRelease();
  }

  /** The build puts the release in this name, as it does in {@link NativeLibrary}. */
  private static native void bindThisRelease();
}
