package ironvow.bridge;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What {@code runAsyncExample} runs, which is always on our bundles. */
@Tag("ours")
class ExampleRunTest {
  private final Path file = Artifacts.newFolder("run").resolve("a file");

  private ChildJvm.Result run() {
    return ChildJvm.launching("-jar", Artifacts.path("felixMain").toString())
        .property("felix.config.properties", Artifacts.path("felixConfig").toUri())
        .property("ironvow.example.file", file)
        .run()
        .assertSuccess();
  }

  @Test
  void printsTheHashAndExits() throws Exception {
    Files.writeString(file, "abc");
    run()
        .assertPrinted("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  " + file);
  }

  @Test
  void namesAMissingFileAndExits() {
    run().assertPrinted("The promise failed: java.lang.RuntimeException: cannot read " + file);
  }
}
