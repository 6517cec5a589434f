package ironvow.example.sha;

import org.osgi.util.promise.Promise;

/** A service that hashes files without blocking its caller. */
public interface FileHasher {
  /**
   * Hashes a file once its path is known.
   *
   * @return the SHA-256 in hexadecimal. It fails with the path's failure, with an exception that
   *     names a file that cannot be read, or with a {@code CancellationException} if the service
   *     stops first.
   */
  Promise<String> sha256(Promise<String> path);
}
