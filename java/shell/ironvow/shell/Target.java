package ironvow.shell;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.List;

/**
 * Makes sure that a process is a JVM of this user. Attaching begins with the signal SIGQUIT, which
 * would end any other program.
 */
final class Target {
  private static final Path SELF = Paths.get("/proc/self");
  private static final String CHECK = "check the process ID. jps lists your JVMs.";

  /** In a mask of signals. */
  private static final long SIGQUIT = 1 << 2;

  private Target() {}

  /** Throws a {@link Refusal} unless it is safe to attach. */
  static void check(String pid, AttachApi api) throws ReflectiveOperationException {
    if (Files.exists(SELF.resolve("maps")) && System.getProperty("os.name").equals("Linux")) {
      checkOnLinux(pid, SELF.resolveSibling(pid));
    } else if (!api.lists(pid)) {
      throw new Refusal(
          "There is no process " + pid + ", or it is another user's, or no JVM that jps lists.",
          "check the process ID, and run this command as the JVM's user.");
    }
  }

  private static void checkOnLinux(String pid, Path process) {
    try {
      List<String> status = read(process.resolve("status"));
      if (!field(status, "Tgid")[0].equals(pid)) {
        throw new Refusal(pid + " is a thread, and no process.", CHECK);
      }
      // The second is the effective user.
      if (!field(status, "Uid")[1].equals(field(read(SELF.resolve("status")), "Uid")[1])) {
        String owner = Files.getOwner(process).getName();
        throw new Refusal(
            "Process " + pid + " belongs to another user, " + owner + ".",
            "run this command as that user, such as with sudo -u " + owner + ".");
      }
      if (read(process.resolve("maps")).stream().noneMatch(line -> line.contains("/libjvm.so"))) {
        throw new Refusal("Process " + pid + " is no JVM.", CHECK);
      }
      if (!survivesAttaching(process, status)) {
        throw new Refusal(
            "Process " + pid + " forbids attaching, and the attempt would end it.",
            "start it without -Xrs and -XX:+DisableAttachMechanism.");
      }
    } catch (NoSuchFileException gone) {
      throw new Refusal("There is no process " + pid + ".", CHECK);
    } catch (IOException denied) {
      throw new Refusal(
          "Process " + pid + " cannot be inspected: " + denied,
          "run this command with the JVM's user, group and capabilities.");
    }
  }

  /** A JVM under -Xrs does not catch the signal, but listens from its start and needs none. */
  private static boolean survivesAttaching(Path process, List<String> status) {
    String[] ids = field(status, "NSpid");
    String ownId = ids.length == 0 ? process.getFileName().toString() : ids[ids.length - 1];
    String caught = field(status, "SigCgt")[0];
    return (Long.parseLong(caught.substring(caught.length() - 1), 16) & SIGQUIT) != 0
        || Files.exists(process.resolve("root/tmp/.java_pid" + ownId));
  }

  private static List<String> read(Path file) throws IOException {
    return Files.readAllLines(file, ISO_8859_1);
  }

  /** The words of a line in a process's status, or none. */
  private static String[] field(List<String> status, String name) {
    for (String line : status) {
      if (line.startsWith(name + ":")) {
        return line.substring(name.length() + 1).trim().split("\\s+");
      }
    }
    return new String[0];
  }
}
