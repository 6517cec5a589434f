package ironvow.loader;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One search for the library: the places, in their order. */
final class LibrarySearch {
  static final String NAMED = "ironvow.library";
  private static final String CHOSEN_FOLDER = "ironvow.tmpdir";
  private static final String FRAMEWORK = "Bundle-NativeCode";

  private final String platform = NativePlatform.name();

  /** No framework offered a library. That is usual, so it is noted only if more goes wrong. */
  private boolean unoffered;

  /** Null until something has gone wrong. */
  private Diagnosis diagnosis;

  /** The file in {@code ironvow.library}, or null. */
  private final File named = namedFile();

  /** Loads the library and says where it came from, or returns null. */
  String load() {
    if (named != null) {
      return loadNamed(named);
    }
    String source = loadFromFramework();
    return source != null || isHopeless() ? source : loadFromJar();
  }

  /** The error for a search that found nothing. */
  Error failure() {
    return diagnosis().error();
  }

  /** The error for a library that loaded but could not be bound. */
  Error rejection(String source, Throwable reason) {
    return diagnosis().rejection(source, named, reason);
  }

  private File namedFile() {
    try {
      String name = System.getProperty(NAMED, "");
      return name.isEmpty() ? null : new File(name);
    } catch (SecurityException e) {
      // A bundle that may read no properties may still be allowed its own native code.
      diagnosis().failed(NAMED, e);
      return null;
    }
  }

  private String loadNamed(File library) {
    String place = NAMED + " (" + library + ")";
    try {
      LibraryFile.requireLoadable(library, platform);
      System.load(library.getAbsolutePath());
      return place;
    } catch (IOException | UnsatisfiedLinkError | RuntimeException e) {
      diagnosis().namedFailed(place, e);
      // A file belongs to one class loader until that is collected, as after a bundle refresh. The
      // JVM says so of a path, and the library itself of a second name such as a hard link.
      boolean taken =
          String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("another classloader");
      return taken ? loadCopyOf(library) : null;
    }
  }

  private String loadFromFramework() {
    String name = NativePlatform.libraryName(platform);
    String place = FRAMEWORK;
    try {
      String path;
      try {
        path = askClassLoader(name);
      } catch (SecurityException e) {
        // A policy may allow loading by name and nothing else.
        System.loadLibrary(name);
        return place;
      }
      if (path == null) {
        unoffered = true;
        return null;
      }
      place += " (" + path + ")";
      System.load(path);
      return place;
    } catch (ReflectiveOperationException | UnsatisfiedLinkError | RuntimeException e) {
      diagnosis().failed(place, e);
      return null;
    }
  }

  /**
   * Asks as {@link System#loadLibrary} would. That method goes on to search {@code
   * java.library.path}, which may hold folders that anybody can write to.
   */
  private static String askClassLoader(String name) throws ReflectiveOperationException {
    ClassLoader loader = LibrarySearch.class.getClassLoader();
    Class<?> type = loader == null ? ClassLoader.class : loader.getClass();
    for (; type.getClassLoader() != null; type = type.getSuperclass()) {
      try {
        Method find = type.getDeclaredMethod("findLibrary", String.class);
        find.setAccessible(true);
        return (String) find.invoke(loader, name);
      } catch (NoSuchMethodException e) {
        // A superclass may declare it.
      }
    }
    return null;
  }

  private String loadFromJar() {
    String file = NativePlatform.fileName(platform);
    byte[] content;
    try {
      content = BundledLibrary.read(file);
    } catch (IOException | RuntimeException e) {
      diagnosis().jarFailed(e);
      return null;
    }
    if (content == null) {
      diagnosis().jarFailed(null);
      return null;
    }
    String source = loadCopy(file + " from this JAR", content);
    if (source == null) {
      diagnosis().inspect(content);
    }
    return source;
  }

  private String loadCopyOf(File library) {
    byte[] content;
    try {
      content = Files.readAllBytes(library.toPath());
    } catch (IOException | RuntimeException e) {
      diagnosis().namedFailed("a copy of " + library, e);
      return null;
    }
    return loadCopy(library.getPath(), content);
  }

  /** Loads from the first folder that can keep a copy private and run it. */
  private String loadCopy(String origin, byte[] content) {
    String[] settings = {
      CHOSEN_FOLDER, "java.io.tmpdir", "XDG_RUNTIME_DIR", "user.home", "user.dir"
    };
    List<String> seen = new ArrayList<>();
    for (String setting : settings) {
      String parent = folderIn(setting);
      if (!parent.isEmpty() && !seen.contains(parent)) {
        seen.add(parent);
        String place = setting + " (" + parent + ")";
        if (loadIn(place, parent, setting.equals(CHOSEN_FOLDER), content)) {
          return origin + ", copied to " + place;
        }
      }
      if (isHopeless()) {
        return null;
      }
    }
    return Container.isAround() ? loadInContainer(origin, content, seen) : null;
  }

  /** A container's folders are as private as its operator made them, so any of them will do. */
  private String loadInContainer(String origin, byte[] content, List<String> preferred) {
    Container container = new Container(preferred);
    for (String parent; !isHopeless() && (parent = container.nextWritableFolder()) != null; ) {
      String place = "a folder of this container (" + parent + ")";
      if (loadIn(place, parent, true, content)) {
        return origin + ", copied to " + place;
      }
    }
    diagnosis().containerFailed();
    return null;
  }

  private String folderIn(String setting) {
    try {
      String value = setting.contains(".") ? System.getProperty(setting) : System.getenv(setting);
      return value == null ? "" : value;
    } catch (SecurityException e) {
      diagnosis().folderFailed(setting, e);
      return "";
    }
  }

  private boolean loadIn(String place, String parent, boolean trusted, byte[] content) {
    try {
      PrivateFolder folder =
          PrivateFolder.create(parent, trusted, NativePlatform.fileName(platform));
      try {
        System.load(folder.write(content));
      } finally {
        folder.remove();
      }
      return true;
    } catch (IOException | UnsatisfiedLinkError | RuntimeException e) {
      diagnosis().folderFailed(place, e);
      return false;
    }
  }

  private boolean isHopeless() {
    return diagnosis != null && diagnosis.isDenied();
  }

  private Diagnosis diagnosis() {
    if (diagnosis == null) {
      diagnosis = new Diagnosis(platform);
    }
    if (unoffered) {
      diagnosis.note(FRAMEWORK, "no OSGi framework offers " + NativePlatform.libraryName(platform));
      unoffered = false;
    }
    return diagnosis;
  }
}
