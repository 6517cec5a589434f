package ironvow.limits;

import ironvow.support.Fork;
import ironvow.support.Forked;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;

/** Prints how each of {@link BetterThanOfficialTest}'s scenarios ends on the class path's JARs. */
final class OfficialReport {
  private OfficialReport() {}

  public static void main(String[] args) {
    Arrays.stream(BetterThanOfficialTest.class.getDeclaredMethods())
        .filter(method -> method.isAnnotationPresent(Forked.class))
        .sorted(Comparator.comparing(Method::getName))
        .parallel()
        .map(method -> method.getName() + ": " + Fork.outcome(method, 60))
        .forEachOrdered(System.out::println);
  }
}
