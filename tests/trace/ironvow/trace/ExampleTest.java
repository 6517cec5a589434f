package ironvow.trace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ExampleTest {
  static String runTraced(String config) {
    return ChildJvm.launching("-jar", Artifacts.path("felixMain").toString())
        .property("felix.config.properties", Artifacts.path(config).toUri())
        .property("ironvow.trace", true)
        .property("ironvow.trace.stuckSeconds", 1)
        .flags("-Duser.language=en")
        .run()
        .assertSuccess()
        .output();
  }

  @Test
  void manualShowsTheExamplesCodeAndWhatItPrints() throws IOException {
    String manual = Files.readString(Artifacts.path("manual"));
    String source =
        Files.readString(Artifacts.path("hangSource"))
            + Files.readString(Artifacts.path("mistakesSource"));
    List<String> mistakes = find("(?s)```java\n(.*?)```", manual);
    assertEquals(5, mistakes.size());
    for (String line : String.join("", mistakes).lines().toList()) {
      assertTrue(source.contains(line), line);
    }
    assertEquals(reports(manual), reports(runTraced("felixConfig")));
    assertEquals(4, reports(manual).size());
  }

  @Test
  void manualBeginsWithWhatAnUntracedJvmAnswers() throws IOException {
    String output =
        ChildJvm.launching("ironvow.hang.Ask", Artifacts.path("shell").toString())
            .classPath(Artifacts.paths("hang"))
            .run()
            .assertSuccess()
            .output();
    String shown = find("(?s)```text\n(.*?)```", Files.readString(Artifacts.path("manual"))).get(0);
    String pid = "(?m)jar \\d+$";
    assertEquals(
        shown.replaceAll(pid, "jar PID").strip(),
        output.substring(output.indexOf("$ java")).replaceAll(pid, "jar PID").strip());
  }

  private static List<String> reports(String text) {
    // Compilers number lambdas differently.
    String steady = text.replaceAll("[\\d.]+ s\\b", "some s").replaceAll("\\$\\d+\\(", "(");
    return find("(?m)^WARNING: (.*\n(?:  .*\n)+)", steady);
  }

  private static List<String> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
