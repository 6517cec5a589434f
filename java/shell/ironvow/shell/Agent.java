package ironvow.shell;

import java.lang.instrument.Instrumentation;

/**
 * Runs inside the JVM that is asked. It transforms no class, starts no thread, and keeps nothing.
 *
 * <p>It leaves its answer in a system property, which {@link Attach} reads over the JVM's own
 * attach channel and then has removed. So the answer is in no file, and on no port. A JVM keeps the
 * first version of this class that it loads, so this exchange must stay as it is.
 */
public final class Agent {
  /** Begins the argument that asks for an answer. The name of the property follows. */
  static final char ASK = '?';

  /** Begins the argument that has the property removed. */
  static final char FORGET = '-';

  /** Begins the property's value if the rest is an answer. */
  static final char ANSWERED = '+';

  /** Begins it if the rest tells why there is none. */
  static final char REFUSED = '!';

  private Agent() {}

  /**
   * The JVM calls this each time that the JAR is loaded as an agent.
   *
   * @param argument what to do, and the name of the property
   * @param jvm gives the JVM's classes
   */
  public static void agentmain(String argument, Instrumentation jvm) {
    String property = argument.substring(1);
    if (argument.charAt(0) == FORGET) {
      System.clearProperty(property);
      return;
    }
    try {
      System.setProperty(property, ANSWERED + Copies.among(jvm.getAllLoadedClasses()).why());
    } catch (IllegalStateException refusal) {
      System.setProperty(property, REFUSED + refusal.getMessage());
    }
  }
}
