package ironvow.loader;

import static org.junit.jupiter.api.Assertions.assertEquals;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The loader uses no file that another user could have replaced. */
@DisabledOnOs(OS.WINDOWS)
class OtherUsersTest extends HostFixture {
  /** A user with no name, as in many containers. */
  static final int STRANGER = 54321;

  @ParameterizedTest
  @ValueSource(ints = {0777, 0770})
  void refusesAFolderThatOthersCanWriteTo(int mode) throws IOException {
    setMode(temp, mode);
    assertBothFail(probe(), "other users can replace files in " + temp + ",");
    assertEquals(List.of(), contentsOf(temp));
  }

  @Test
  void acceptsASharedFolderWithTheStickyBit() throws IOException {
    setMode(temp, 01777);
    assertBothFrom(copiedTo("java.io.tmpdir", temp), probe());
  }

  @Test
  void refusesAPrivateFolderInsideAnOpenOneEvenThroughALink() throws IOException {
    Path open = folder("open");
    Path link = Files.createSymbolicLink(root.resolve("link"), folder("open/private"));
    setMode(open, 0777);
    assertBothFail(
        probe().property("java.io.tmpdir", link), "other users can replace files in " + open + ",");
  }

  @Test
  @EnabledIfSystemProperty(named = "user.name", matches = "root")
  void refusesAFolderOfAnotherUser() throws IOException {
    Files.setAttribute(temp, "unix:uid", STRANGER);
    assertBothFail(probe(), temp + " belongs to another user");
  }

  @Test
  void ignoresALibraryOnTheJavaLibraryPath() throws IOException {
    Path planted = folder("planted");
    Files.copy(Artifacts.path("library"), planted.resolve(LIBRARY_FILE));
    assertBothFrom(
        copiedTo("java.io.tmpdir", temp), probe().property("java.library.path", planted));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  @EnabledIfSystemProperty(named = "user.name", matches = "root")
  void anUnprivilegedUserGoesFromAReadOnlyFolderToItsOwn() throws IOException {
    Path home = folder("home");
    List<Path> classPath = new ArrayList<>();
    for (Path entry : classPathWith(Artifacts.path("promise"), Artifacts.path("position"))) {
      classPath.add(copyForAll(entry));
    }
    setMode(root, 0755);
    setMode(temp, 0555);
    Files.setAttribute(home, "unix:uid", STRANGER);

    ChildJvm jvm =
        probe()
            .under("setpriv", "--reuid=" + STRANGER, "--regid=" + STRANGER, "--clear-groups")
            .flags("-XX:-UsePerfData")
            .directory(root)
            .classPath(classPath)
            .property("user.home", home);
    assertBothFrom(copiedTo("user.home", home), jvm);
  }

  private Path copyForAll(Path original) throws IOException {
    Path copy = root.resolve(original.getFileName());
    try (Stream<Path> files = Files.walk(original)) {
      for (Path file : files.toList()) {
        setMode(Files.copy(file, copy.resolve(original.relativize(file))), 0755);
      }
    }
    return copy;
  }

  private static void setMode(Path path, int mode) throws IOException {
    Files.setAttribute(path, "unix:mode", mode);
  }
}
