package ironvow.tooling;

import ironvow.support.Artifacts;
import ironvow.support.Command;
import ironvow.support.JarContents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A home and a PATH on which Java, Gradle, apt and curl are scripts that note what is asked. */
final class MockHost {
  /** The real commands on that PATH. None of them installs or fetches anything. */
  private static final List<String> TOOLS =
      List.of(
          "chmod cksum cp dirname dpkg env ls mkdir mktemp mv rm sed sha256sum touch tr"
              .split(" "));

  private final Path home = Artifacts.newFolder("a host");
  private final Path bin = Files.createDirectory(home.resolve("bin"));
  private String output;

  /** What the mock of curl hands out. */
  final Path release = home.resolve("release.zip");

  MockHost() throws Exception {
    for (String tool : TOOLS) {
      Files.createSymbolicLink(bin.resolve(tool), find(tool).orElseThrow());
    }
    command("jar", "exec '" + System.getProperty("java.home") + "/bin/jar' \"$@\"");
    jdk("17.0.15");
    command("id", "echo 0");
    command("curl", note("download") + "cp \"$HOME/release.zip\" \"$3\"");
    releaseStarts(true);
  }

  static boolean canBeMade() {
    return TOOLS.stream().allMatch(tool -> find(tool).isPresent());
  }

  MockHost command(String name, String body) throws IOException {
    script(bin.resolve(name), body);
    return this;
  }

  MockHost jdk(String version) throws IOException {
    return command("java", "echo 'openjdk version \"" + version + "\" 2026-01-01' >&2");
  }

  MockHost gradleOnPath(boolean starts) throws IOException {
    return command("gradle", gradle("path", starts));
  }

  MockHost aptOffers(String version, boolean starts) throws IOException {
    script(home.resolve("package"), gradle("apt", starts));
    command(
        "apt-cache", "printf 'gradle:\\n  Installed: (none)\\n  Candidate: " + version + "\\n'");
    return command(
        "apt-get",
        "[ $1 = install ] || exit 0\n"
            + note("install")
            + "cp \"$HOME/package\" \"$HOME/bin/gradle\"");
  }

  /** Makes a release, and a copy of {@code gradlew} that pins it. */
  MockHost releaseStarts(boolean starts) throws Exception {
    byte[] launcher = ("#!/bin/sh\n" + gradle("pinned", starts)).getBytes();
    JarContents.write(Map.of("gradle-1.0/bin/gradle", launcher), release);
    byte[] sum = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(release));
    Files.writeString(
        home.resolve("gradlew"),
        Files.readString(Artifacts.path("gradlew"))
            .replaceFirst("(?m)^version=.*", "version=1.0")
            .replaceFirst("(?m)^newest_jdk=.*", "newest_jdk=40")
            .replaceFirst("(?m)^sha256=.*", "sha256=" + HexFormat.of().formatHex(sum)));
    return this;
  }

  /** Runs {@code gradlew} and gives the mocks' notes, then "failed" if it did. */
  List<String> gradlew(String... arguments) throws Exception {
    Path notes = Files.writeString(home.resolve("notes"), "");
    String run = "/bin/sh ./gradlew \"$@\" || " + note("failed");
    Stream<String> words =
        Stream.of("env", "-i", "HOME=" + home, "PATH=" + bin, "/bin/sh", "-c", run, "sh");
    output = Command.runIn(home, Map.of(), Stream.concat(words, Stream.of(arguments)).toArray());
    return Files.readAllLines(notes);
  }

  /** What the last run printed. A Gradle that builds prints its arguments. */
  String output() {
    return output;
  }

  private static String gradle(String name, boolean starts) {
    return "case $* in *' trial') what=tried ;; *) what=built ;; esac\n"
        + note(name + " $what")
        + (starts ? "printf '<%s>' \"$@\"" : "echo " + name + " is broken; exit 1");
  }

  private static String note(String words) {
    return "echo " + words + " >>\"$HOME/notes\"\n";
  }

  private static void script(Path file, String body) throws IOException {
    Files.writeString(file, "#!/bin/sh\n" + body + "\n").toFile().setExecutable(true);
  }

  private static Optional<Path> find(String tool) {
    return Stream.of("/usr/bin", "/bin")
        .map(folder -> Path.of(folder, tool))
        .filter(Files::isExecutable)
        .findFirst();
  }
}
