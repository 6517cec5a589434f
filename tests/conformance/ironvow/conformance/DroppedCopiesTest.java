package ironvow.conformance;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import ironvow.support.Eventually;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Collections;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Java 8 finalizes the default pools of a dropped class loader, and its libraries, in any order.
 */
@Tag("child-jvm")
class DroppedCopiesTest {
  @Test
  void jvmOutlivesCopiesWhoseDefaultPoolsWereMade() {
    // Java 8's own runFinalization draws a complaint.
    ChildJvm.of(Program.class).withoutJniChecks().run().assertSuccess();
  }

  static final class Program {
    private Program() {}

    @SuppressWarnings("removal")
    public static void main(String[] arguments) throws Exception {
      for (int copy = 0; copy < 20; copy++) {
        Eventually.collected(
            "the class loader is", Eventually.PATIENCE, Collections.singletonList(useCopy()));
        System.runFinalization();
      }
    }

    private static WeakReference<ClassLoader> useCopy() throws Exception {
      URL[] jars = {
        Artifacts.path("promise").toUri().toURL(), Artifacts.path("function").toUri().toURL()
      };
      try (URLClassLoader loader = new URLClassLoader(jars, null)) {
        Class<?> type = loader.loadClass("org.osgi.util.promise.PromiseFactory");
        Object factory = type.getConstructor(Executor.class).newInstance((Executor) null);
        type.getMethod("executor").invoke(factory);
        type.getMethod("scheduledExecutor").invoke(factory);
        return new WeakReference<>(loader);
      }
    }
  }
}
