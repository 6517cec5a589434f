package ironvow.tooling;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Version;

/** The versions that the build would give to some releases, which it lists from first to last. */
class BundleVersionTest {
  private static final String OFFICIAL = "202212101352";
  private static final String FIRST_RELEASE = "ironvow-0_1_0";

  private final List<Version> versions =
      Stream.concat(
              Stream.of(OFFICIAL, FIRST_RELEASE),
              Stream.of(System.getProperty("ironvow.test.qualifiers").split(" ")))
          .map(qualifier -> new Version(1, 3, 0, qualifier))
          .toList();

  @Test
  void releasesSortInTheirOrderAfterTheOfficialBundleAndTheFirstRelease() {
    assertEquals(versions, List.copyOf(new TreeSet<>(versions)));
  }
}
