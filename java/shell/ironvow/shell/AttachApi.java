package ironvow.shell;

import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Properties;

/** The JDK's attach API, which a runtime may lack. Its failures become {@link Refusal}s. */
final class AttachApi {
  private static final String MACHINE = "com.sun.tools.attach.VirtualMachine";
  private static final String OTHERWISE = " Or use \"promises why\" in its shell.";

  private final Class<?> machine;

  AttachApi() {
    File home = new File(System.getProperty("java.home"));
    try {
      // Java 8 has it in a JAR of its own.
      URL[] tools = {new File(home, "../lib/tools.jar").toURI().toURL()};
      machine = Class.forName(MACHINE, true, new URLClassLoader(tools));
    } catch (ClassNotFoundException | MalformedURLException missing) {
      throw new Refusal(
          "The runtime in " + home + " lacks the module jdk.attach.",
          "run this command with the java of a full JDK. The other JVM can stay as it is.");
    }
  }

  /** Whether jps would list a process. */
  boolean lists(String pid) throws ReflectiveOperationException {
    Class<?> descriptor = Class.forName(MACHINE + "Descriptor", true, machine.getClassLoader());
    for (Object jvm : (List<?>) machine.getMethod("list").invoke(null)) {
      if (pid.equals(descriptor.getMethod("id").invoke(jvm))) {
        return true;
      }
    }
    return false;
  }

  Object attach(String pid) throws ReflectiveOperationException {
    try {
      return machine.getMethod("attach", String.class).invoke(null, pid);
    } catch (InvocationTargetException failed) {
      throw new Refusal(
          "Process " + pid + " forbids attaching, or does not respond: " + messageOf(failed),
          "start it without -XX:+DisableAttachMechanism." + OTHERWISE);
    }
  }

  /**
   * Gives null, or the reason why the agent may not have run. Between Java 8 and a later one, the
   * JDK reports a failure even if it has.
   */
  Refusal loadAgent(Object jvm, File jar, String argument) throws ReflectiveOperationException {
    try {
      machine
          .getMethod("loadAgent", String.class, String.class)
          .invoke(jvm, jar.getPath(), argument);
      return null;
    } catch (InvocationTargetException failed) {
      return agentRefused(messageOf(failed), jar);
    }
  }

  /** Gives a system property of the other JVM, or null. */
  String property(Object jvm, String name) throws ReflectiveOperationException {
    try {
      return ((Properties) machine.getMethod("getSystemProperties").invoke(jvm)).getProperty(name);
    } catch (InvocationTargetException failed) {
      throw new Refusal(
          "The JVM did not hand its answer over: " + messageOf(failed),
          "check that it is still running, and ask again.");
    }
  }

  void detach(Object jvm) throws ReflectiveOperationException {
    machine.getMethod("detach").invoke(jvm);
  }

  /** The JDK tells these apart only in words. */
  private static Refusal agentRefused(String reason, File jar) {
    if (reason.contains("EnableDynamicAgentLoading")) {
      return new Refusal(
          "The JVM forbids attaching an agent.",
          "start it with -XX:+EnableDynamicAgentLoading." + OTHERWISE);
    }
    if (reason.contains("instrument")) {
      return new Refusal(
          "The JVM's runtime lacks the module java.instrument.",
          "add that module to its image." + OTHERWISE);
    }
    return new Refusal(
        "The JVM could not run " + jar + " as an agent: " + reason,
        "put the JAR where that JVM can read it by the same path; in a container, run this"
            + " command there. The JVM's standard error may say more."
            + OTHERWISE);
  }

  private static String messageOf(InvocationTargetException failed) {
    String message = failed.getCause().getMessage();
    return message == null ? failed.getCause().toString() : message.trim();
  }
}
