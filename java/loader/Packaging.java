package ironvow.loader;

import java.io.File;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/** Finds out what has been done to this package since it was built. */
final class Packaging {
  /** Filled in by the build, with spaces for dots: a relocator rewrites a package's name. */
  private static final String BUILT_AS = "@PACKAGE_WORDS@";

  /** Filled in by the build: every platform that a bundle can hold a library for. */
  private static final String PLATFORMS = "@PLATFORMS@";

  private Packaging() {}

  /** The package that the library is made for. */
  static String builtName() {
    return BUILT_AS.replace(' ', '.');
  }

  static String presentName() {
    String type = NativeLibrary.class.getName();
    return type.substring(0, Math.max(0, type.lastIndexOf('.')));
  }

  /** Whether the library's entry point has lost its class's name or its own. */
  static boolean isObfuscated() {
    if (!NativeLibrary.class.getName().endsWith(".NativeLibrary")) {
      return true;
    }
    for (Method method : NativeLibrary.class.getDeclaredMethods()) {
      if (method.getName().equals("bindThisRelease")) {
        return false;
      }
    }
    return true;
  }

  /** The file that these classes came from, or null if that is not known. */
  static File jar() {
    try {
      return BundledLibrary.location(Packaging.class.getProtectionDomain().getCodeSource());
    } catch (RuntimeException e) {
      return null;
    }
  }

  static boolean isReleasedFor(String platform) {
    return (" " + PLATFORMS + " ").contains(" " + platform + " ");
  }

  /** The platforms whose libraries the class loader finds. */
  static List<String> platformsHeld() {
    List<String> held = new ArrayList<>();
    for (String platform : PLATFORMS.split(" ")) {
      if (Packaging.class.getResource(NativePlatform.fileName(platform)) != null) {
        held.add(platform);
      }
    }
    return held;
  }
}
