package ironvow.conformance;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.osgi.util.promise.Promise;

/**
 * Somebody else's promise. It has only what one implementation may ask of another: {@code
 * onResolve} and the three ways to read an outcome.
 */
public final class ForeignPromise {
  private final List<Runnable> callbacks = new ArrayList<>();
  private final Promise<Object> promise =
      proxy((self, method, arguments) -> call(method, arguments));
  private boolean done;
  private Object value;
  private Throwable failure;

  /** Makes a promise that passes every call on to {@code target}. */
  public static Promise<Object> forwardingTo(Promise<?> target) {
    return failingIn(null, null, target);
  }

  /** Makes a promise that passes calls on to {@code target}, but for one method that throws. */
  public static Promise<Object> failingIn(String broken, Throwable fault, Promise<?> target) {
    return proxy(
        (self, method, arguments) -> {
          if (method.getName().equals(broken)) {
            throw fault;
          }
          try {
            return method.invoke(target, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        });
  }

  @SuppressWarnings("unchecked") // The handler decides what the value is.
  static Promise<Object> proxy(InvocationHandler handler) {
    return (Promise<Object>)
        Proxy.newProxyInstance(
            Promise.class.getClassLoader(), new Class<?>[] {Promise.class}, handler);
  }

  /** Returns the reading side. */
  public Promise<Object> promise() {
    return promise;
  }

  /** Sets the outcome, unless there is one, and runs the callbacks on this thread. */
  public void settle(Object newValue, Throwable newFailure) {
    synchronized (this) {
      if (done) {
        return;
      }
      done = true;
      value = newValue;
      failure = newFailure;
    }
    callbacks.forEach(Runnable::run);
  }

  private Object call(Method method, Object[] arguments) throws InvocationTargetException {
    if (!method.getName().equals("onResolve")) {
      return read(method.getName());
    }
    Runnable callback = (Runnable) arguments[0];
    if (!enqueue(callback)) {
      callback.run();
    }
    return promise;
  }

  private synchronized boolean enqueue(Runnable callback) {
    return !done && callbacks.add(callback);
  }

  private synchronized Object read(String method) throws InvocationTargetException {
    if (method.equals("isDone")) {
      return done;
    } else if (method.equals("toString")) {
      return "a foreign promise";
    } else if (done && method.equals("getFailure")) {
      return failure;
    } else if (done && method.equals("getValue")) {
      if (failure != null) {
        throw new InvocationTargetException(failure);
      }
      return value;
    }
    throw new UnsupportedOperationException(method + (done ? "" : " while pending"));
  }
}
