package ironvow.platforms;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.EnumSource.Mode.MATCH_ALL;

import ironvow.support.Artifacts;
import ironvow.support.BuildersHome;
import ironvow.support.Command;
import java.io.IOException;
import java.lang.module.ModuleDescriptor.Version;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What each released library is, needs and exports. */
@Tag("dist")
class LibrariesTest {
  private static final String BIND = "bind_1" + Artifacts.release().replace(".", "_1");
  private static final Set<String> ENTRY_POINTS =
      Set.of(
          "JNI_OnLoad",
          "JNI_OnUnload",
          "Java_org_osgi_util_promise_NativeLibrary_" + BIND,
          "Java_org_osgi_util_promise_TraceEntry_" + BIND,
          "Java_org_osgi_util_position_NativeLibrary_" + BIND);

  @ParameterizedTest
  @EnumSource
  void bothBundlesHoldTheSameLibraryForThatProcessor(Library library) throws Exception {
    assertArrayEquals(library.in("promise"), library.in("position"));
    assertEquals(
        Set.of(library.format), all("file format (.*)", inspect(library, "objdump", "-a")));
  }

  @ParameterizedTest
  @EnumSource
  void exportsItsEntryPointsAndNoOther(Library library) throws Exception {
    String exports =
        switch (library) {
          case WINDOWS_X86_64, WINDOWS_AARCH64 -> headers(library);
          case MACOS_X86_64, MACOS_AARCH64 -> inspect(library, "objdump", "-m", "--exports-trie");
          default -> inspect(library, "nm", "--dynamic", "--defined-only");
        };
    assertEquals(ENTRY_POINTS, all("((?:Java|JNI)_\\w+)", exports));
  }

  /**
   * Each bundle holds them all. One that kept its debug information would be several times this.
   */
  @ParameterizedTest
  @EnumSource
  void isUnderAMegabyte(Library library) {
    int size = library.in("promise").length;
    assertTrue(size < 1 << 20, size + " bytes");
  }

  @ParameterizedTest
  @EnumSource
  void holdsNoPathIntoTheBuildersHome(Library library) {
    BuildersHome.assertAbsent(library.file, library.in("promise"));
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_ALL, names = "LINUX_.*(?<!MUSL)")
  void needsNothingButAnOldGlibc(Library library) throws Exception {
    String headers = headers(library);
    assertEachMatches(
        "(lib(c|m|dl|rt|pthread)|ld-linux[-\\w]*|ld64)\\.so\\.\\d", all("NEEDED +(\\S+)", headers));
    Version newest =
        all("GLIBC_(\\S+)", headers).stream().map(Version::parse).max(Version::compareTo).get();
    Version allowed =
        Version.parse(
            switch (library) {
              case LINUX_PPC64LE -> "2.19";
              case LINUX_RISCV64 -> "2.27";
              default -> "2.17";
            });
    assertTrue(newest.compareTo(allowed) <= 0, () -> "It needs glibc " + newest);
  }

  /**
   * Some distributions run these processors with such pages, and cannot map a library aligned to
   * less.
   */
  @ParameterizedTest
  @EnumSource(mode = MATCH_ALL, names = "LINUX_(AARCH64|PPC64LE).*")
  void suitsPagesOf64Kilobytes(Library library) throws Exception {
    assertEquals(Set.of("16"), all("LOAD .* align 2\\*\\*(\\d+)", headers(library)));
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_ALL, names = ".*MUSL")
  void needsNothingButMuslAndOpensUnderItsLoader(Library library) throws Exception {
    assertEquals(Set.of("libc.so"), all("NEEDED +(\\S+)", headers(library)));

    List<Object> probe = new ArrayList<>(Artifacts.paths(library.name()));
    probe.add(extract(library));
    probe.addAll(ENTRY_POINTS);
    assertEquals(ENTRY_POINTS, all("found (\\w+)", Command.run(probe.toArray())));
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_ALL, names = "WINDOWS.*")
  void needsNoDllThatWindowsLacks(Library library) throws Exception {
    assertEachMatches(
        "(?i)(kernel32|ntdll|msvcrt|bcryptprimitives|userenv|ws2_32|api-ms-win-(core|crt)-[-\\w]+)\\.dll",
        all("DLL Name: (\\S+)", headers(library)));
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_ALL, names = "MACOS.*")
  void needsNoLibraryThatMacOsLacks(Library library) throws Exception {
    assertEachMatches(
        "/usr/lib/lib(System\\.B|iconv\\.2|charset\\.1)\\.dylib",
        all("LC_LOAD_DYLIB\\s+cmdsize \\d+\\s+name (\\S+)", headers(library)));
  }

  /** Apple's processors run no code that lacks one. */
  @ParameterizedTest
  @EnumSource(names = "MACOS_AARCH64")
  void carriesASignature(Library library) throws Exception {
    assertTrue(headers(library).contains("LC_CODE_SIGNATURE"));
  }

  private static void assertEachMatches(String allowed, Set<String> needed) {
    assertFalse(needed.isEmpty(), "No needed library was listed");
    assertEquals(List.of(), needed.stream().filter(name -> !name.matches(allowed)).toList());
  }

  private static Set<String> all(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(match -> match.group(1))
        .collect(Collectors.toSet());
  }

  private static String headers(Library library) throws Exception {
    return inspect(library, "objdump", "--private-headers");
  }

  private static String inspect(Library library, String tool, String... flags) throws Exception {
    List<Object> command = new ArrayList<>(List.of(flags));
    command.add(0, System.getProperty("platforms." + tool));
    command.add(extract(library));
    return Command.run(command.toArray());
  }

  private static Path extract(Library library) throws IOException {
    return Files.write(Artifacts.newFolder("library").resolve(library.file), library.in("promise"));
  }
}
