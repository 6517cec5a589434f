package ironvow.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import org.apache.felix.service.command.CommandSession;
import org.osgi.framework.FrameworkUtil;
import org.osgi.util.promise.Promise;

/** The shell command {@code ironvow:promises}. */
public final class PromisesCommand {
  private static final String USAGE = "Usage: promises why | on | off | list | dot [FILE]";

  PromisesCommand() {}

  /**
   * Runs the command.
   *
   * @param session the shell, which passes this itself
   * @param words its arguments
   * @throws IOException if the graph cannot be written
   */
  public void promises(CommandSession session, String[] words) throws IOException {
    System.out.println(answer(session, words));
  }

  private static String answer(CommandSession session, String[] words) throws IOException {
    String verb = words.length == 0 ? "" : words[0];
    if (words.length > (verb.equals("dot") ? 2 : 1)) {
      throw new IllegalArgumentException("Too many arguments. " + USAGE);
    }
    switch (verb) {
      case "":
        return status() + " " + USAGE;
      case "why":
        return Copies.ofBlockedThreadsAnd(Promise.class).why();
      case "on":
      case "off":
        control("turn", verb.equals("on"));
        return status();
      case "list":
        return whileOn("list");
      case "dot":
        String graph = whileOn("dot");
        return words.length == 1 ? graph : write(graph, folderOf(session).resolve(words[1]));
      default:
        throw new IllegalArgumentException("Unknown argument " + verb + ". " + USAGE);
    }
  }

  private static String status() {
    return (Boolean) control("isOn") ? "Tracing is on." : "Tracing is off.";
  }

  private static String whileOn(String question) {
    if (!(Boolean) control("isOn")) {
      throw new IllegalStateException(
          "Tracing is off. \"promises on\" traces the promises that are made from then on.");
    }
    return (String) control(question);
  }

  /** Where {@code cd} has led. */
  private static Path folderOf(CommandSession session) {
    try {
      Path folder = session.currentDir();
      return folder == null ? Paths.get("") : folder;
    } catch (NoSuchMethodError beforeGogo1) {
      return Paths.get("");
    }
  }

  private static String write(String graph, Path file) throws IOException {
    try {
      Files.write(file, (graph + "\n").getBytes(UTF_8));
    } catch (IOException cause) {
      throw new IOException("Cannot write " + file.toAbsolutePath() + ": " + cause, cause);
    }
    return "Wrote " + file.toAbsolutePath();
  }

  /** The Promise bundle exports only what the specification names, so this goes by reflection. */
  private static Object control(String name, Object... arguments) {
    try {
      Class<?> type = Copies.sibling(Promise.class, "TraceControl");
      Method method =
          arguments.length == 0
              ? type.getDeclaredMethod(name)
              : type.getDeclaredMethod(name, boolean.class);
      method.setAccessible(true);
      return method.invoke(null, arguments);
    } catch (InvocationTargetException failed) {
      throw new IllegalStateException("Ironvow's engine failed: " + failed.getCause(), failed);
    } catch (ReflectiveOperationException missing) {
      throw new IllegalStateException(
          "The promises here come from "
              + FrameworkUtil.getBundle(Promise.class)
              + ", which cannot trace. Replace it with Ironvow's Promise bundle.",
          missing);
    }
  }
}
