package ironvow.loader;

import java.security.AccessController;
import java.security.PrivilegedAction;

/**
 * Loads the engine once for this package, and remembers how that went. The build places this folder
 * in each API package and fills in the release. See {@code docs/loading.md}.
 *
 * <p>Every first use pays for the loader, so it has no lambdas, patterns or logging. It has no
 * static initialiser either: one that failed would turn each later use into a bare {@code
 * NoClassDefFoundError}.
 */
final class NativeLibrary {
  static final String RELEASE = "@RELEASE@";

  private static volatile boolean bound;

  // Both are guarded by the class's monitor.
  private static String source;
  private static String failure;

  private NativeLibrary() {}

  /**
   * Returns once this package's native methods can be called. Binding initialises classes of the
   * package, so none of their static initialisers may come here.
   *
   * @throws UnsatisfiedLinkError if they never can be, with the same message each time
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

  /** Checks that the library is of this release, and registers the package's native methods. */
  private static native void bind(String release);

  private static synchronized void loadOnce() {
    if (!bound && failure == null) {
      // Frameworks and channels give up on an interrupted thread, which is no fault of the host.
      boolean interrupted = Thread.interrupted();
      try {
        failure = System.getSecurityManager() == null ? load() : loadWithOwnPermissions();
        bound = failure == null;
      } finally {
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }
    if (failure != null) {
      throw new UnsatisfiedLinkError(failure);
    }
  }

  /** Whoever happens to make the first promise need not be allowed to load libraries. */
  private static String loadWithOwnPermissions() {
    return AccessController.doPrivileged(
        new PrivilegedAction<String>() {
          @Override
          public String run() {
            return load();
          }
        });
  }

  /**
   * Returns null on success, or the message of a lasting failure. What may pass, such as a full
   * heap, is thrown instead, and the next use goes on from the step that it stopped.
   */
  private static String load() {
    LibrarySearch search = new LibrarySearch();
    if (source == null) {
      source = search.load();
    }
    if (source != null) {
      try {
        bind(RELEASE);
        return null;
      } catch (NoClassDefFoundError e) {
        // The API's dependency is missing, which is no fault of the library.
        throw e;
      } catch (LinkageError | RuntimeException e) {
        search.rejected(source, e);
      }
    }
    return search.report();
  }
}
