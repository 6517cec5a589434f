package ironvow.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Artifacts;
import ironvow.support.JarContents;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each bundle carries the licence notices of what is linked into its library. */
@ParameterizedClass
@ValueSource(strings = {"promise", "position"})
class NoticesTest {
  /** The message of a panic names its source file, and so the crate's folder. */
  private static final Pattern CRATE_FOLDER =
      Pattern.compile("[/\\\\]([\\w-]+)-(\\d+\\.\\d+\\.\\d+)[/\\\\]src[/\\\\]");

  private static final Pattern OF_THE_STANDARD_LIBRARY = Pattern.compile("/rust/deps/[^/]+");

  @Parameter String api;

  @ParameterizedTest
  @ValueSource(strings = {"bytes", "combine"})
  void aCrateThatIsOnlyUnderMitComesWithItsCopyrightAndTerms(String crate) {
    String notice = textOf("META-INF/notices/" + crate + "-[\\d.]+/.+");
    assertTrue(notice.contains("Copyright (c)"), notice);
    assertTrue(notice.contains("Permission is hereby granted"), notice);
  }

  @Test
  void theIndexListsEveryCrateThatTheLibraryItselfNames() {
    String library = OF_THE_STANDARD_LIBRARY.matcher(textOf(".*\\.(so|dll|dylib)")).replaceAll("");
    List<String> named =
        CRATE_FOLDER.matcher(library).results().map(it -> it.group(1) + " " + it.group(2)).toList();
    assertFalse(named.isEmpty());
    assertEquals(List.of(), named.stream().filter(crate -> !lists(crate)).toList());
  }

  @Test
  void theIndexListsTheStandardLibraryButNoMacroAndNoCrateOfTheTests() {
    assertTrue(lists("rust-std"));
    assertFalse(lists("syn"));
    assertFalse(lists("proptest"));
  }

  private boolean lists(String part) {
    return textOf("META-INF/notices/INDEX.txt").contains("\n" + part + " ");
  }

  private String textOf(String entries) {
    return JarContents.read(Artifacts.path(api)).entrySet().stream()
        .filter(entry -> entry.getKey().matches(entries))
        .map(entry -> new String(entry.getValue(), ISO_8859_1))
        .collect(Collectors.joining());
  }
}
