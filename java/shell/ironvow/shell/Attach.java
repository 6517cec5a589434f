package ironvow.shell;

import java.io.File;
import java.net.URISyntaxException;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The program {@code java -jar ironvow.shell-VERSION.jar PID}, which asks a JVM why it hangs. */
public final class Attach {
  private static final String USAGE =
      "Usage: java -jar ironvow.shell-VERSION.jar PID\n"
          + "Tells what each blocked thread of that JVM waits for. jps lists the JVMs.";

  private static final int PATIENCE_SECONDS = 60;

  private Attach() {}

  /**
   * Prints the answer. The exit status is 1 if there is none, and 2 for bad arguments.
   *
   * @param arguments the process ID
   * @throws InterruptedException never, as nothing interrupts this program
   */
  public static void main(String[] arguments) throws InterruptedException {
    if (arguments.length != 1 || !arguments[0].matches("[1-9][0-9]{0,9}")) {
      System.err.println(USAGE);
      System.exit(2);
    }
    FutureTask<String> question = new FutureTask<>(() -> ask(arguments[0]));
    new Thread(question, "attach").start();
    Throwable failure;
    try {
      System.out.println(question.get(PATIENCE_SECONDS, TimeUnit.SECONDS));
      return;
    } catch (ExecutionException failed) {
      failure = failed.getCause();
    } catch (TimeoutException silent) {
      failure =
          new Refusal(
              "The JVM has not answered for " + PATIENCE_SECONDS + " s.",
              "if it is stopped, in a debugger or out of heap, let it go on and ask again.");
    }
    System.err.println(failure instanceof IllegalStateException ? failure.getMessage() : failure);
    System.exit(1);
  }

  private static String ask(String pid) throws ReflectiveOperationException, URISyntaxException {
    File jar = new File(Attach.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    AttachApi api = new AttachApi();
    Target.check(pid, api);
    String property = "ironvow.why." + UUID.randomUUID();
    Object jvm = api.attach(pid);
    try {
      Refusal doubt = api.loadAgent(jvm, jar, Agent.ASK + property);
      String answer = api.property(jvm, property);
      if (answer == null && doubt != null) {
        throw doubt;
      }
      api.loadAgent(jvm, jar, Agent.FORGET + property);
      if (answer == null) {
        throw new Refusal(
            "The JVM ran the agent, but its system properties do not have the answer.",
            "use \"promises why\" in its shell.");
      }
      if (answer.charAt(0) != Agent.ANSWERED) {
        throw new IllegalStateException(answer.substring(1));
      }
      return answer.substring(1);
    } finally {
      api.detach(jvm);
    }
  }
}
