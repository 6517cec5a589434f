package org.osgi.util.promise;

import java.lang.ref.WeakReference;
import java.security.AccessController;
import java.security.PrivilegedAction;

/**
 * Makes our threads, all alike. They serve every client in the JVM, and end and start again with
 * the load, so they take nothing from the caller that happens to start one: no thread group,
 * priority, inheritable thread-local, access-control context or context class loader.
 */
final class DaemonFactory {
  /**
   * The context loader of the first client, as on the official JAR: callbacks may well rely on an
   * application's or a framework's. Only a live thread keeps it.
   */
  private final WeakReference<ClassLoader> firstContext = new WeakReference<>(callersContext());

  @SuppressWarnings("removal") // Before Java 24 a thread keeps the domains of its maker's callers.
  Thread newThread(Runnable body, String name) {
    return AccessController.doPrivileged(
        new PrivilegedAction<Thread>() {
          @Override
          public Thread run() {
            return configure(new Thread(mainGroup(), body, name));
          }
        });
  }

  private Thread configure(Thread thread) {
    ThreadEngine.forgetInheritedLocals(thread);
    thread.setDaemon(true);
    thread.setPriority(Thread.NORM_PRIORITY);
    try {
      ClassLoader first = firstContext.get();
      ClassLoader own = DaemonFactory.class.getClassLoader();
      thread.setContextClassLoader(
          first != null ? first : isShareable(own) ? own : ClassLoader.getSystemClassLoader());
    } catch (SecurityException denied) {
      // The thread works with the loader that it inherited.
    }
    return thread;
  }

  /** The group in which the JVM ran {@code main}, or failing that the highest that we may use. */
  private static ThreadGroup mainGroup() {
    ThreadGroup top = Thread.currentThread().getThreadGroup();
    try {
      while (top.getParent() != null) {
        top = top.getParent();
      }
    } catch (SecurityException denied) {
      return top;
    }
    ThreadGroup[] groups = new ThreadGroup[top.activeGroupCount()];
    int count = top.enumerate(groups, false);
    for (int i = 0; i < count; i++) {
      if (groups[i].getClass() == ThreadGroup.class && groups[i].getName().equals("main")) {
        return groups[i];
      }
    }
    return top;
  }

  private static ClassLoader callersContext() {
    try {
      ClassLoader context = Thread.currentThread().getContextClassLoader();
      return isShareable(context) ? context : null;
    } catch (SecurityException denied) {
      return null;
    }
  }

  /** A bundle's loader is not: the bundle may be updated while other bundles keep a thread busy. */
  private static boolean isShareable(ClassLoader loader) {
    return loader != null && !isBundleReference(loader.getClass());
  }

  /** Goes by name, as we import nothing from the framework. */
  static boolean isBundleReference(Class<?> type) {
    for (Class<?> implemented : type.getInterfaces()) {
      if (isBundleReference(implemented)) {
        return true;
      }
    }
    return type.getName().equals("org.osgi.framework.BundleReference")
        || type.getSuperclass() != null && isBundleReference(type.getSuperclass());
  }
}
