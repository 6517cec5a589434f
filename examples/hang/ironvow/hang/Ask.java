package ironvow.hang;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;

/** Starts the {@link Server} in a JVM of its own, with tracing off, and asks why it hangs. */
public final class Ask {
  private static final String JAVA = System.getProperty("java.home") + "/bin/java";
  private static final int TRIES = 60;

  private Ask() {}

  /** Takes the path of the shell bundle. */
  public static void main(String[] arguments) throws Exception {
    String classPath = System.getProperty("java.class.path");
    String nativeAccess = "--enable-native-access=ALL-UNNAMED";
    Process server = start(JAVA, nativeAccess, "-cp", classPath, Server.class.getName());
    try {
      System.out.println("The server says: " + server.inputReader().readLine());
      String pid = Long.toString(server.pid());
      String answer = "";
      // It has yet to get from that line to its wait.
      for (int i = 0; i < TRIES && (i == 0 || answer.startsWith("No thread")); i++) {
        Process command = start(JAVA, "-jar", arguments[0], pid);
        answer = new String(command.getInputStream().readAllBytes(), Charset.defaultCharset());
        if (command.waitFor() != 0) {
          throw new IllegalStateException(answer);
        }
      }
      System.out.println("$ java -jar " + Path.of(arguments[0]).getFileName() + " " + pid);
      System.out.println(answer);
    } finally {
      server.destroy();
    }
  }

  private static Process start(String... command) throws IOException {
    return new ProcessBuilder(command).redirectErrorStream(true).start();
  }
}
