package ironvow.gps;

import static org.junit.jupiter.api.Assertions.assertEquals;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import java.util.List;
import org.junit.jupiter.api.Test;

class GpsExampleTest {
  @Test
  void printsEachReceiverAndOurBundlesThenExits() {
    String output =
        ChildJvm.launching("-jar", Artifacts.path("felixMain").toString())
            .property("felix.config.properties", Artifacts.path("felixConfig").toUri())
            .run()
            .assertSuccess()
            .output();

    String qualifier = "." + Artifacts.qualifier();
    assertEquals(
        List.of(
            "ROOFTOP   latitude  48.8584, longitude    2.2945",
            "TUNNEL    timed out",
            "HANDHELD  latitude  51.4779, longitude   -0.0015  (wrong unit, read as degrees)",
            "SHIP      latitude -17.5000, longitude -149.7500  (normalised)",
            "SCR's promises come from org.osgi.util.promise 1.3.0" + qualifier,
            "Positions come from org.osgi.util.position 1.0.1" + qualifier),
        // Recent JDKs warn about Felix's use of Unsafe.
        output.lines().filter(line -> !line.isEmpty() && !line.startsWith("WARNING: ")).toList());
  }
}
