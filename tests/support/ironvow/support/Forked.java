package ironvow.support;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * A test whose body is the main program of a JVM of its own. It passes when the body returns and
 * that JVM then exits by itself with status 0.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@Test
@ExtendWith(Fork.class)
public @interface Forked {
  /** Flags for the JVM, parted by spaces. */
  String value() default "";

  /** The most address space that the JVM may take, or 0 for no limit. */
  int addressSpaceGigabytes() default 0;

  /** False leaves out {@code -Xcheck:jni}, for runs of millions of calls. */
  boolean checkJni() default true;

  /** Whether to load the library with fault hooks, the suite's file {@code faultsLibrary}. */
  boolean faults() default false;

  /** Whether to run on JDK 25, the suite's file {@code jdk25}. */
  boolean jdk25() default false;
}
