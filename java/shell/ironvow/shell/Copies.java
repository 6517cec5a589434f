package ironvow.shell;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * The copies of the Promise package in this JVM, each known by its {@code Promise} interface. An
 * instance keeps their class loaders alive, so it is used for one answer and dropped.
 */
final class Copies {
  private static final String IMPLEMENTATION = ".PromiseImpl";

  private final Set<Class<?>> copies = new LinkedHashSet<>();

  /** Those of them that a thread is parked on, which only Ironvow's can be. */
  private final Set<Class<?>> awaited = new LinkedHashSet<>();

  private Copies() {
    ThreadGroup top = Thread.currentThread().getThreadGroup();
    while (top.getParent() != null) {
      top = top.getParent();
    }
    Thread[] threads = new Thread[2 * top.activeCount()];
    for (Thread thread : Arrays.copyOf(threads, top.enumerate(threads))) {
      Object blocker = LockSupport.getBlocker(thread);
      for (Class<?> type = blocker == null ? null : blocker.getClass();
          type != null;
          type = type.getSuperclass()) {
        awaited.addAll(promiseOf(type));
      }
    }
    copies.addAll(awaited);
  }

  /** Every copy that has made a promise, given all the JVM's classes. */
  static Copies among(Class<?>[] loaded) {
    Copies found = new Copies();
    for (Class<?> type : loaded) {
      found.copies.addAll(promiseOf(type));
    }
    return found;
  }

  /** This copy, and each that a platform thread is blocked on. */
  static Copies ofBlockedThreadsAnd(Class<?> promise) {
    Copies found = new Copies();
    found.copies.add(promise);
    return found;
  }

  /** Another class of a copy. The package may have been renamed. */
  static Class<?> sibling(Class<?> promise, String name) throws ClassNotFoundException {
    String prefix = promise.getName().substring(0, promise.getName().lastIndexOf('.') + 1);
    return Class.forName(prefix + name, false, promise.getClassLoader());
  }

  /** Gives each copy's answer. Throws a {@link Refusal} if none has one. */
  String why() {
    if (copies.isEmpty()) {
      throw new Refusal(
          "That JVM has made no OSGi promise.",
          "check the process ID. If it is right, jstack shows what else the threads wait for.");
    }
    List<String> parts = new ArrayList<>();
    int answers = 0;
    for (Class<?> promise : copies) {
      String answer;
      try {
        answer = ask(promise);
        answers++;
      } catch (Refusal refusal) {
        answer = refusal.getMessage();
      }
      parts.add(copies.size() == 1 ? answer : "== " + describe(promise) + "\n" + answer);
    }
    String text = String.join("\n\n", parts);
    if (answers == 0) {
      throw new IllegalStateException(text);
    }
    return text;
  }

  private String ask(Class<?> promise) {
    try {
      Method why = sibling(promise, "TraceControl").getDeclaredMethod("why");
      why.setAccessible(true);
      return (String) why.invoke(null);
    } catch (NoSuchMethodException earlier) {
      throw new Refusal(
          "The promises here come from Ironvow 0.1.0, which cannot tell why they wait.",
          "update the Promise bundle, or start the JVM with -Dironvow.trace=true.");
    } catch (ClassNotFoundException | LinkageError missing) {
      throw awaited.contains(promise) || isClosed(promise) ? closed(promise) : official();
    } catch (InvocationTargetException failed) {
      throw failed.getCause() instanceof NoClassDefFoundError && isClosed(promise)
          ? closed(promise)
          : failure(failed.getCause());
    } catch (IllegalAccessException | RuntimeException denied) {
      throw failure(denied);
    }
  }

  /** Whether its loader can no longer read its own JAR. */
  private static boolean isClosed(Class<?> promise) {
    try {
      return promise.getResource("Promise.class") == null;
    } catch (RuntimeException uninstalled) {
      return true;
    }
  }

  private Refusal closed(Class<?> promise) {
    String waits = awaited.contains(promise) ? "A thread is still" : "No platform thread is";
    return new Refusal(
        "This copy has been uninstalled, and cannot be asked. " + waits + " blocked on it.",
        "jstack shows the threads in getValue or getFailure.");
  }

  private static Refusal official() {
    return new Refusal(
        "The promises here come from the official JAR, or another that is not Ironvow's.",
        "replace it with Ironvow's Promise bundle. Until then, jstack shows the threads.");
  }

  private static Refusal failure(Throwable cause) {
    return new Refusal(
        "Ironvow could not read its promises: " + cause,
        "jstack shows the threads in getValue or getFailure.");
  }

  /** The {@code Promise} interface of a class that is its package's implementation, or nothing. */
  private static List<Class<?>> promiseOf(Class<?> type) {
    List<Class<?>> found = new ArrayList<>();
    if (type.getName().endsWith(IMPLEMENTATION)) {
      for (Class<?> implemented : type.getInterfaces()) {
        if (type.getName().equals(implemented.getName() + "Impl") && hasOsgiMethods(implemented)) {
          found.add(implemented);
        }
      }
    }
    return found;
  }

  /** Other libraries have a {@code Promise} and a {@code PromiseImpl} too. */
  private static boolean hasOsgiMethods(Class<?> promise) {
    try {
      promise.getMethod("fallbackTo", promise);
      promise.getMethod("onResolve", Runnable.class);
      return true;
    } catch (NoSuchMethodException other) {
      return false;
    } catch (LinkageError | RuntimeException uninstalled) {
      return true;
    }
  }

  private static String describe(Class<?> promise) {
    CodeSource source = promise.getProtectionDomain().getCodeSource();
    String place =
        source == null || source.getLocation() == null ? "" : source.getLocation() + ", ";
    ClassLoader loader = promise.getClassLoader();
    String type = loader == null ? "the JVM's own" : loader.getClass().getName();
    return String.format("%sin class loader %s@%x", place, type, System.identityHashCode(loader));
  }
}
