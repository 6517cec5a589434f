package ironvow.swaps;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import ironvow.support.ChildJvm.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A .bndrun that bnd wrote for the official bundles, used on a repository that holds ours. */
class BndrunTest {
  private static final String BNDRUN = "app.bndrun";

  private final Path folder = Artifacts.newFolder("bndrun");
  private final Path home = Artifacts.newFolder("home");
  private final Path runtime = Artifacts.path("bndRuntime");

  @Test
  void resolvesToTheSameBundlesAndLaunchesUnchanged() throws IOException {
    // This file makes the folder a workspace, which is where bnd looks for what to resolve.
    Files.createFile(Files.createDirectory(folder.resolve("cnf")).resolve("build.bnd"));
    Path bndrun =
        Files.writeString(
            folder.resolve(BNDRUN),
            """
            -standalone: index.xml
            -runfw: org.apache.felix.framework
            -runee: JavaSE-17
            -runrequires: osgi.identity;filter:='(osgi.identity=ironvow.gps)'
            """);
    Swaps.copyInto(folder, "felix", "scr", "gps", "function", "measurement");
    Swaps.copyInto(folder, "officialPromise", "officialPosition");
    resolve();
    String official = Files.readString(bndrun);
    assertTrue(official.contains("org.osgi.util.promise;version='[1.3.0,1.3.1)'"), official);
    assertTrue(official.contains("org.osgi.util.position;version='[1.0.1,1.0.2)'"), official);

    for (Path jar : Artifacts.paths("officialPromise", "officialPosition")) {
      Files.delete(folder.resolve(jar.getFileName()));
    }
    Swaps.copyInto(folder, "promise", "position");
    String chosen = resolve();
    assertTrue(chosen.contains("org.osgi.util.promise-1.3.0.ironvow-"), chosen);
    assertEquals(official, Files.readString(bndrun));
    // bnd's launcher has a status of its own for a framework that a bundle stopped.
    Result run = bnd(List.of("run", BNDRUN)).assertPrinted("Exit code remote process 117");
    Swaps.assertGpsExampleRanOnOurBundles(run.output());
  }

  /** Indexes the folder, has bnd write its answer into the file, and returns what it chose. */
  private String resolve() throws IOException {
    List<String> index = new ArrayList<>(List.of("index"));
    try (Stream<Path> files = Files.list(folder)) {
      files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".jar"))
          .forEach(index::add);
    }
    bnd(index).assertSuccess();
    return bnd(List.of("resolve", "resolve", "--write", "--files", BNDRUN))
        .assertSuccess()
        .output();
  }

  private Result bnd(List<String> arguments) {
    List<String> words = new ArrayList<>(List.of("-jar", Artifacts.path("bnd").toString()));
    words.addAll(arguments);
    return ChildJvm.launching(words.toArray(String[]::new))
        .javaHome(runtime)
        // bnd starts the framework on this one.
        .environment("JAVA_HOME", runtime)
        .flags("-XX:TieredStopAtLevel=1")
        // bnd keeps its caches there.
        .environment("HOME", home)
        .property("user.home", home)
        .directory(folder)
        .withoutJniChecks()
        .run();
  }
}
