package ironvow.differential;

import java.util.List;
import java.util.stream.Collectors;

/**
 * One statement of a program. Promises are known by the id of the step that makes them. A step that
 * names a promise which does not exist yet is skipped, so any step can be removed.
 *
 * @param body the steps that its callback runs, before that ends as {@code ending} says
 */
public record Step(
    int id,
    Op op,
    Factory factory,
    int source,
    int deferred,
    int first,
    int second,
    int number,
    Class<? extends Throwable> type,
    Ending ending,
    List<Step> body) {

  /** How a callback ends. For one that gives a promise, the result is {@code first}. */
  public enum Ending {
    RESULT,
    NULL,
    THROW
  }

  /** Executors that run everything on the program's thread, so that a run can be repeated. */
  public enum Runner {
    INLINE,
    DIRECT,
    QUEUE,
    REJECTING
  }

  /** How a factory is made. Equal ones are the same factory. */
  public record Factory(Runner runner, boolean option, boolean rejectsTimers) {
    @Override
    public String toString() {
      return "factory("
          + runner
          + (option ? ", option" : "")
          + (rejectsTimers ? ", rejects timers)" : ")");
    }
  }

  Step withBody(List<Step> steps) {
    return new Step(id, op, factory, source, deferred, first, second, number, type, ending, steps);
  }

  /** The same steps, with each use of the promise {@code from} changed to {@code to}. */
  static List<Step> redirect(List<Step> steps, int from, int to) {
    java.util.function.IntUnaryOperator change = id -> id == from ? to : id;
    return steps.stream()
        .map(
            s ->
                new Step(
                    s.id,
                    s.op,
                    s.factory,
                    change.applyAsInt(s.source),
                    s.deferred,
                    change.applyAsInt(s.first),
                    change.applyAsInt(s.second),
                    s.number,
                    s.type,
                    s.ending,
                    redirect(s.body, from, to)))
        .toList();
  }

  static String print(List<Step> steps) {
    return steps.stream().map(step -> step + "\n").collect(Collectors.joining());
  }

  @Override
  public String toString() {
    return (op.givesPromise() ? "p" + id + " " : "")
        + op.form
            .replace("value", ending == Ending.NULL ? "null" : "v" + id)
            .replace("$F", factory.toString())
            .replace("$N", String.valueOf(number))
            .replace("$T", type.getSimpleName())
            .replace("$S", "p" + source)
            .replace("$D", "p" + deferred)
            .replace("$A", "p" + first)
            .replace("$B", "p" + second)
            .replaceAll("\\$[CP]", java.util.regex.Matcher.quoteReplacement(printCallback()));
  }

  private String printCallback() {
    String end =
        switch (ending) {
          case RESULT -> op.form.contains("$P") ? "p" + first : "v" + id;
          case NULL -> "null";
          case THROW -> "throw " + type.getSimpleName();
        };
    return "c" + id + " -> " + (body.isEmpty() ? end : "{\n" + (print(body) + end).indent(2) + "}");
  }
}
