package ironvow.loader;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One search for the library: the places in their order, and what was wrong with each. */
final class LibrarySearch {
  private static final String NAMED = "ironvow.library";
  private static final String CHOSEN_FOLDER = "ironvow.tmpdir";
  private static final String FRAMEWORK = "Bundle-NativeCode";

  private final StringBuilder tried = new StringBuilder();
  private final String platform = NativePlatform.name();
  private String cure;

  /** Set by a refusal that no other place would change. */
  private boolean denied;

  /** Loads the library and says where it came from, or returns null. */
  String load() {
    String named = "";
    try {
      named = System.getProperty(NAMED, "");
    } catch (SecurityException e) {
      // A bundle that may read no properties may still be allowed its own native code.
      failed(NAMED, e);
    }
    if (!named.isEmpty()) {
      return loadNamed(named);
    }
    String source = loadFromFramework();
    return source != null || denied ? source : loadFromJar();
  }

  /** Notes that a library loaded but could not be bound. */
  void rejected(String source, Throwable reason) {
    cure =
        "use the library and both bundles of release "
            + NativeLibrary.RELEASE
            + " together, and restart the JVM";
    failed(source + ", which loaded but could not be bound", reason);
  }

  /** The message for a search that failed. */
  String report() {
    return "Ironvow "
        + NativeLibrary.RELEASE
        + " cannot load its native library on "
        + platform
        + ". Tried:"
        + tried
        + "\nCure: "
        + cure
        + ".";
  }

  private String loadNamed(String name) {
    File library = new File(name);
    String place = NAMED + " (" + library + ")";
    cure =
        "set "
            + NAMED
            + " to the file of this release's "
            + platform
            + " library, or leave it unset";
    try {
      requireWhole(library);
      System.load(library.getAbsolutePath());
      return place;
    } catch (IOException | UnsatisfiedLinkError | RuntimeException e) {
      failed(place, e);
      // A file belongs to one class loader until that is collected, as after a bundle refresh.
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
        note(place, "no OSGi framework offers " + name);
        return null;
      }
      place += " (" + path + ")";
      System.load(path);
      return place;
    } catch (ReflectiveOperationException | UnsatisfiedLinkError | RuntimeException e) {
      failed(place, e);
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
    cure =
        "use a bundle that holds a library for "
            + platform
            + ", or build one with \"cargo build --release\" and name the file in the system"
            + " property "
            + NAMED;
    try (InputStream in = LibrarySearch.class.getResourceAsStream(file)) {
      if (in == null) {
        throw new IOException("it holds no " + file + " beside " + LibrarySearch.class.getName());
      }
      return loadCopy(file + " from this JAR", contentOf(in));
    } catch (IOException | RuntimeException e) {
      failed("this JAR", e);
      return null;
    }
  }

  private String loadCopyOf(File library) {
    try (InputStream in = new FileInputStream(library)) {
      return loadCopy(library.getPath(), contentOf(in));
    } catch (IOException | RuntimeException e) {
      failed("a copy of " + library, e);
      return null;
    }
  }

  /** Loads from the first folder that can keep a copy private and run it. */
  private String loadCopy(String origin, ByteArrayOutputStream content) {
    String file = NativePlatform.fileName(platform);
    cure =
        "set the system property "
            + CHOSEN_FOLDER
            + " to a folder that this user can write to and others cannot, on a file system without"
            + " noexec; or install "
            + file
            + " and name it in "
            + NAMED;
    List<String> seen = new ArrayList<>();
    for (String setting :
        new String[] {
          CHOSEN_FOLDER, "java.io.tmpdir", "XDG_RUNTIME_DIR", "user.home", "user.dir"
        }) {
      String place = setting;
      try {
        String parent =
            setting.contains(".") ? System.getProperty(setting) : System.getenv(setting);
        if (parent == null || parent.isEmpty() || seen.contains(parent)) {
          continue;
        }
        seen.add(parent);
        place += " (" + parent + ")";
        PrivateFolder folder = PrivateFolder.create(parent, setting.equals(CHOSEN_FOLDER), file);
        try {
          System.load(folder.write(content));
        } finally {
          folder.remove();
        }
        return origin + ", copied to " + place;
      } catch (IOException | UnsatisfiedLinkError | RuntimeException e) {
        failed(place, e);
        if (denied) {
          break;
        }
      }
    }
    return null;
  }

  private static ByteArrayOutputStream contentOf(InputStream in) throws IOException {
    ByteArrayOutputStream content = new ByteArrayOutputStream(in.available());
    byte[] buffer = new byte[1 << 16];
    for (int count; (count = in.read(buffer)) >= 0; ) {
      content.write(buffer, 0, count);
    }
    return content;
  }

  /** The dynamic linker maps an ELF file unchecked, and a truncated one then kills the process. */
  private static void requireWhole(File library) throws IOException {
    if (!library.isFile()) {
      throw new IOException("there is no such file");
    }
    try (RandomAccessFile file = new RandomAccessFile(library, "r")) {
      ByteBuffer header = ByteBuffer.allocate(64);
      file.read(header.array());
      if (header.getInt(0) != 0x7f454c46) {
        return;
      }
      boolean wide = header.get(4) == 2;
      header.order(header.get(5) == 2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
      // Linkers put the table of sections last.
      long table = wide ? header.getLong(0x28) : header.getInt(0x20);
      long entries = header.getChar(wide ? 0x3c : 0x30);
      if (file.length() < table + entries * header.getChar(wide ? 0x3a : 0x2e)) {
        throw new IOException("the file is truncated");
      }
    }
  }

  private void failed(String place, Throwable reason) {
    for (Throwable cause = reason; cause != null; cause = cause.getCause()) {
      if (cause instanceof VirtualMachineError) {
        throw (VirtualMachineError) cause;
      }
    }
    if (reason instanceof SecurityException) {
      cure =
          "grant this JAR the permissions under \"Security manager\" in Ironvow's docs/loading.md";
    } else if (reason.getClass().getName().equals("java.lang.IllegalCallerException")) {
      denied = true;
      cure = "start the JVM with --enable-native-access=" + moduleName();
    }
    note(place, describe(reason));
  }

  /** Our own messages and the linker's read well alone; others may be no more than a path. */
  private static String describe(Throwable reason) {
    if (reason instanceof InvocationTargetException) {
      return describe(reason.getCause());
    }
    boolean plain =
        reason.getClass() == IOException.class || reason instanceof UnsatisfiedLinkError;
    return plain ? reason.getMessage() : reason.toString();
  }

  private void note(String place, String reason) {
    tried.append("\n  - ").append(place).append(": ").append(reason);
  }

  private static String moduleName() {
    try {
      Object module = Class.class.getMethod("getModule").invoke(LibrarySearch.class);
      Object name = module.getClass().getMethod("getName").invoke(module);
      return name == null ? "ALL-UNNAMED" : name.toString();
    } catch (ReflectiveOperationException e) {
      return "ALL-UNNAMED";
    }
  }
}
