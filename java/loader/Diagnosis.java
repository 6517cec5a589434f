package ironvow.loader;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.util.List;

/** What was wrong with each place of one search, and the cure. */
final class Diagnosis {
  private static final String JAR = "this JAR";
  private static final String KEEP_RULE =
      "give ProGuard or R8 the rule \"-keep class org.osgi.util.** { *; }\", which the bundle has"
          + " in META-INF/proguard, or exclude those packages from minimising";

  private final StringBuilder tried = new StringBuilder();
  private final String platform;
  private final String file;
  private String cure;

  /** Set by a refusal that no other place would change. */
  private boolean denied;

  /** Whether a security manager has stood in the way of a copy. */
  private boolean forbidden;

  Diagnosis(String platform) {
    this.platform = platform;
    this.file = NativePlatform.fileName(platform);
  }

  boolean isDenied() {
    return denied;
  }

  void note(String place, String reason) {
    tried.append("\n  - ").append(place).append(": ").append(reason);
  }

  /** Notes a failure. A full heap or stack behind it is thrown instead, as no place is at fault. */
  void failed(String place, Throwable reason) {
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

  void namedFailed(String place, Throwable reason) {
    cure =
        "set ironvow.library to the file of this release's "
            + platform
            + " library, or leave it unset";
    failed(place, reason);
  }

  void folderFailed(String place, Throwable reason) {
    if (!forbidden) {
      cure =
          "set the system property ironvow.tmpdir to a folder that this user can write to, on a"
              + " file system with room and without noexec; or install "
              + file
              + " and name it in ironvow.library";
    }
    forbidden |= reason instanceof SecurityException;
    failed(place, reason);
  }

  void containerFailed() {
    if (!denied) {
      note("this container", "it has no other folder that this user can write to and run from");
    }
    if (!denied && !forbidden) {
      cure =
          "mount a volume that this user can write to, without noexec; or put "
              + file
              + " in the image and name it in ironvow.library";
    }
  }

  /** Notes why the library could not be read from beside the classes: null if it is not there. */
  void jarFailed(Exception reason) {
    File jar = Packaging.jar();
    cure =
        "put the JAR back and keep it until its first use, or name a copy of "
            + file
            + " in ironvow.library";
    if (jar != null && !jar.exists()) {
      note(JAR, jar + " was deleted or moved before its first use");
    } else if (reason instanceof FileNotFoundException && jar != null && jar.canRead()) {
      // The class loader sees the entry in the file that it opened, and the path leads to another.
      failed(JAR + ", which was replaced before its first use", reason);
    } else if (reason == null) {
      libraryAbsent();
    } else {
      cure = "make this JAR whole and readable, or name a copy of " + file + " in ironvow.library";
      failed(JAR, reason);
    }
  }

  private void libraryAbsent() {
    List<String> held = Packaging.platformsHeld();
    String absent = "it holds no " + file;
    String build =
        "build a library on this platform with \"cargo build --release\" and name the file in the"
            + " system property ironvow.library";
    if (!Packaging.isReleasedFor(platform)) {
      boolean oldArm = platform.contains("-armv6") || platform.contains("-armel");
      note(JAR, absent + (oldArm ? ": Ironvow's 32-bit ARM library needs ARMv7, hard float" : ""));
      cure = build;
    } else if (held.isEmpty()) {
      note(JAR, absent + " nor any other library: they were left out when it was repackaged");
      cure = keepResource();
    } else {
      note(JAR, absent + ", only the libraries for " + String.join(", ", held));
      cure = "use a bundle that holds a library for " + platform + ", or " + build;
    }
  }

  /** Looks at the JAR's library, which no folder could load: no folder may be to blame. */
  void inspect(byte[] content) {
    if (LibraryFile.wasReadAsText(content)) {
      note(JAR, file + " was altered, as by a build that filters resources as text");
      cure = keepResource();
    }
  }

  /**
   * The error for a library that loaded but could not be bound. {@code named} is the file in {@code
   * ironvow.library}, or null.
   */
  Error rejection(String source, File named, Throwable reason) {
    boolean classAbsent = reason instanceof NoClassDefFoundError;
    if (classAbsent && !String.valueOf(reason.getMessage()).startsWith(folder())) {
      // The API's dependency is missing, which is no fault of the library.
      return (Error) reason;
    }
    String release = named == null ? null : LibraryRelease.of(named);
    if (release != null && !release.equals(NativeLibrary.RELEASE)) {
      String classes = ", but the classes are of " + NativeLibrary.RELEASE;
      note(source, "the library is of release " + release + classes);
      cure = "use one release for the library and both bundles, or leave ironvow.library unset";
      return error();
    }
    cure = "use the library of release " + NativeLibrary.RELEASE + ", and restart the JVM";
    failed(source + ", which loaded but could not be bound", reason);
    if (classAbsent || reason instanceof IncompatibleClassChangeError) {
      String shrunk = "a shrinker or obfuscator has removed or renamed what the library uses";
      boolean bundled = named == null;
      note("these classes", bundled ? shrunk : "the library is of another build, or " + shrunk);
      cure = bundled ? KEEP_RULE : cure + "; or " + KEEP_RULE;
    }
    return error();
  }

  /** The error for the search. A package that has lost its names can load from no place at all. */
  Error error() {
    String built = Packaging.builtName();
    if (Packaging.isObfuscated()) {
      note("these classes", "a shrinker or obfuscator has renamed what the library looks for");
      cure = KEEP_RULE;
    } else if (!Packaging.presentName().equals(built)) {
      note(
          "these classes",
          "they were relocated from "
              + built
              + " to "
              + Packaging.presentName()
              + ", where the library cannot find them");
      cure = "exclude " + built + " from relocation; shading it under its own name works";
    }
    return new UnsatisfiedLinkError(
        "Ironvow "
            + NativeLibrary.RELEASE
            + " cannot load its native library on "
            + platform
            + ". Tried:"
            + tried
            + "\nCure: "
            + cure
            + ".");
  }

  private String keepResource() {
    return "have the build keep the resource " + folder() + file + ", unfiltered";
  }

  private static String folder() {
    return Packaging.builtName().replace('.', '/') + "/";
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

  private static String moduleName() {
    try {
      Object module = Class.class.getMethod("getModule").invoke(Diagnosis.class);
      Object name = module.getClass().getMethod("getName").invoke(module);
      return name == null ? "ALL-UNNAMED" : name.toString();
    } catch (ReflectiveOperationException e) {
      return "ALL-UNNAMED";
    }
  }
}
