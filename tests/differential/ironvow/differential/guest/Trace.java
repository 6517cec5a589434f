package ironvow.differential.guest;

import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.osgi.util.promise.FailedPromisesException;
import org.osgi.util.promise.Promise;

/** What a run has shown so far, in words that do not depend on the implementation. */
final class Trace {
  final List<String> events = new ArrayList<>();
  private final Map<Object, String> names = new IdentityHashMap<>();
  private final List<Promise<?>> pending = new ArrayList<>();

  /** Names a promise and watches it, or notes that it has a name already. */
  void watch(String name, Promise<?> promise) {
    String earlier = names.putIfAbsent(promise, name);
    if (earlier == null) {
      pending.add(promise);
    } else {
      note(name + " is " + earlier);
    }
  }

  /** Notes an event, after any promises that have settled since the last one. */
  void note(String event) {
    look();
    events.add(Thread.currentThread().isInterrupted() ? event + " (interrupted)" : event);
  }

  /** Notes the promises that have settled, and returns the length of the trace. */
  int look() {
    for (Iterator<Promise<?>> each = pending.iterator(); each.hasNext(); ) {
      Promise<?> promise = each.next();
      if (promise.isDone()) {
        each.remove();
        events.add(names.get(promise) + outcome(promise));
      }
    }
    return events.size();
  }

  String describe(Object thing) {
    if (names.containsKey(thing)) {
      return names.get(thing);
    } else if (thing instanceof Collection<?> things) {
      return things.stream().map(this::describe).toList().toString();
    } else if (thing instanceof Throwable failure) {
      // The number tells a failure that was passed on from a copy of it.
      String name = failure.getClass().getSimpleName() + "#" + names.size();
      names.put(failure, name);
      return name + details(failure);
    }
    return String.valueOf(thing);
  }

  private String details(Throwable failure) {
    if (failure instanceof FailedPromisesException all) {
      return describe(all.getFailedPromises()) + " caused by " + describe(all.getCause());
    }
    return failure.getMessage() == null ? "" : "(" + failure.getMessage() + ")";
  }

  private String outcome(Promise<?> promise) {
    boolean interrupted = Thread.interrupted();
    try {
      return " = " + describe(promise.getValue());
    } catch (InvocationTargetException e) {
      return " failed: " + describe(e.getCause());
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
