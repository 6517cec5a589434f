package ironvow.loader;

import java.security.AccessController;
import java.security.PrivilegedAction;

/**
 * Loads the engine once for this package. The build places this folder in each API package and
 * fills in the release. See {@code docs/loading.md}.
 *
 * <p>Every first use pays for the loader, so it has no lambdas, patterns or logging, and what only
 * a rare host or a failure needs is in classes of its own. It has no static initialiser either: one
 * that failed would turn each later use into a bare {@code NoClassDefFoundError}.
 */
final class NativeLibrary {
  static final String RELEASE = "@RELEASE@";

  private static volatile boolean bound;

  /** Guarded by the class's monitor. */
  private static String source;

  private NativeLibrary() {}

  /**
   * Returns once this package's native methods can be called. Binding initialises classes of the
   * package, so none of their static initialisers may come here.
   *
   * @throws UnsatisfiedLinkError if they cannot be; the next call tries again
   */
  static void require() {
    if (!bound) {
      loadOnce();
    }
  }

  /** Where the library came from, or null if none has been loaded. */
  static synchronized String source() {
    return source;
  }

  /**
   * Registers the package's native methods. The build puts the release in this name, as the JVM
   * looks for it in every library of the class loader, and the other bundle may be of any release.
   */
  private static native void bindThisRelease();

  private static synchronized void loadOnce() {
    if (bound) {
      return;
    }
    // Frameworks and channels give up on an interrupted thread, which is no fault of the host.
    boolean interrupted = Thread.interrupted();
    try {
      if (System.getSecurityManager() == null) {
        load();
      } else {
        loadWithOwnPermissions();
      }
      bound = true;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Whoever happens to make the first promise need not be allowed to load libraries. */
  private static void loadWithOwnPermissions() {
    AccessController.doPrivileged(
        new PrivilegedAction<Void>() {
          @Override
          public Void run() {
            load();
            return null;
          }
        });
  }

  /** No failure is remembered, only a library that has loaded: that cannot be undone. */
  private static void load() {
    LibrarySearch search = new LibrarySearch();
    if (source == null) {
      source = search.load();
    }
    if (source == null) {
      throw search.failure();
    }
    try {
      bindThisRelease();
    } catch (LinkageError | RuntimeException e) {
      String rejected = source;
      if (source.startsWith(LibrarySearch.NAMED)) {
        // The property may yet be corrected, and loading one file twice does nothing.
        source = null;
      }
      throw search.rejection(rejected, e);
    }
  }
}
