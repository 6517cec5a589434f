package ironvow.shell;

/** A question that cannot be answered. Its message has the cause and the cure, for the user. */
final class Refusal extends IllegalStateException {
  private static final long serialVersionUID = 1;

  Refusal(String cause, String cure) {
    super(cause + "\nCure: " + cure);
  }
}
