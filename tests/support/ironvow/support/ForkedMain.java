package ironvow.support;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;

/** The child's side of a {@link Forked} test. */
final class ForkedMain {
  static final String PASSED = "body returned";
  static final String FAILED = "body failed: ";

  /** Given up on a failure, so that a body which filled the heap can still be reported. */
  private static byte[] reserve = new byte[1 << 20];

  private ForkedMain() {}

  /** Takes the test's class, its method, and the seconds after which it counts as hung. */
  public static void main(String[] args) throws ReflectiveOperationException {
    Constructor<?> constructor = Class.forName(args[0]).getDeclaredConstructor();
    constructor.setAccessible(true);
    Method body = find(constructor.getDeclaringClass(), args[1]);
    body.setAccessible(true);
    failIfAliveAfter(Integer.parseInt(args[2]));
    try {
      body.invoke(constructor.newInstance());
    } catch (InvocationTargetException e) {
      fail(e.getCause());
    } catch (OutOfMemoryError e) {
      fail(e);
    }
    System.out.println(PASSED);
  }

  private static Method find(Class<?> type, String name) {
    try {
      return type.getDeclaredMethod(name);
    } catch (NoSuchMethodException inherited) {
      return find(type.getSuperclass(), name);
    }
  }

  static void fail(Throwable cause) {
    reserve = null;
    System.out.print(FAILED);
    cause.printStackTrace(System.out);
    Runtime.getRuntime().halt(1);
  }

  static void failIfAliveAfter(int seconds) {
    Runnable watch =
        () -> {
          Eventually.sleep(seconds * 1000L);
          AssertionError hung = new AssertionError("still running after " + seconds + " s");
          Thread.getAllStackTraces()
              .forEach(
                  (thread, frames) -> {
                    Throwable place = new Throwable(thread.getName());
                    place.setStackTrace(frames);
                    hung.addSuppressed(place);
                  });
          fail(hung);
        };
    Thread watchdog = new Thread(null, watch, "watchdog", 1 << 20);
    watchdog.setDaemon(true);
    watchdog.start();
  }
}
