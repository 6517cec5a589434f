package ironvow.hang;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.osgi.util.promise.Deferred;

/** A program that hangs when its file is missing. {@code docs/tracing.md} has the fix. */
public final class Server {
  private final Deferred<String> config = new Deferred<>();

  public static void main(String[] arguments) throws Exception {
    Server server = new Server();
    server.load(Path.of("port.txt"));
    System.out.println("Listening on port " + server.port());
  }

  void load(Path file) {
    try {
      config.resolve(Files.readString(file));
    } catch (IOException missing) {
      System.out.println("Cannot read " + file);
    }
  }

  int port() throws Exception {
    return config.getPromise().map(Integer::valueOf).getValue();
  }
}
