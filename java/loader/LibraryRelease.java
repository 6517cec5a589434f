package ironvow.loader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a library's release from the name of its entry point, in which JNI writes _ as _1. */
final class LibraryRelease {
  private static final String ENTRY_POINT = "_NativeLibrary_bind(?:_1(\\d+_1\\d+_1\\d+))?\0";

  /** The one release whose entry points do not name it. */
  private static final String FIRST = "0.1.0";

  private LibraryRelease() {}

  /** Returns null if the file cannot be read, or is no library of Ironvow's. */
  static String of(File library) {
    String content;
    try {
      content = new String(Files.readAllBytes(library.toPath()), ISO_8859_1);
    } catch (IOException | SecurityException e) {
      return null;
    }
    Matcher name = Pattern.compile(ENTRY_POINT).matcher(content);
    if (!name.find()) {
      return null;
    }
    return name.group(1) == null ? FIRST : name.group(1).replace("_1", ".");
  }
}
