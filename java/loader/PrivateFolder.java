package ironvow.loader;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryFlag;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;

/** A fresh folder for one library, which no other user can reach or swap for another. */
final class PrivateFolder {
  private static final String PREFIX = "ironvow-native-";

  /** A folder lives for milliseconds unless its JVM was killed, or Windows holds its library. */
  private static final long ABANDONED_AFTER_MILLIS = 5 * 60 * 1000;

  private static final int WRITABLE_BY_OTHERS = 0022;
  private static final int STICKY = 01000;

  private final File folder;
  private final File library;

  private PrivateFolder(Path folder, String fileName) {
    this.folder = folder.toFile();
    this.library = new File(this.folder, fileName);
  }

  /**
   * Makes a folder in {@code parentName}, and makes that too if it is missing and {@code chosen}.
   */
  static PrivateFolder create(String parentName, boolean chosen, String fileName)
      throws IOException {
    Path parent = new File(parentName).toPath();
    boolean unix = parent.getFileSystem().supportedFileAttributeViews().contains("unix");
    FileAttribute<?>[] ownerOnly = new FileAttribute<?>[unix ? 1 : 0];
    if (unix) {
      ownerOnly[0] =
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"));
    }
    if (!parent.toFile().isDirectory()) {
      if (!chosen) {
        throw new IOException("there is no such folder");
      }
      Files.createDirectories(parent, ownerOnly);
    }
    // From here on no symbolic link is followed, so the folders checked are the folders used.
    parent = parent.toRealPath();
    for (Path above = parent; unix && above != null; above = above.getParent()) {
      requireTrusted(above);
    }
    PrivateFolder made = new PrivateFolder(createFresh(parent, ownerOnly), fileName);
    if (!unix) {
      made.restrictToOwner();
    }
    return made;
  }

  /** Writes the library and returns its path. */
  String write(ByteArrayOutputStream content) throws IOException {
    if (!library.createNewFile()) {
      throw new IOException(library + " was put there by somebody else");
    }
    try (OutputStream out = new FileOutputStream(library)) {
      content.writeTo(out);
    }
    return library.getPath();
  }

  /**
   * Deletes this folder, and those that earlier JVMs of this user left beside it. A loaded library
   * needs no file, except on Windows, where deleting it fails until its JVM has ended. Nothing is
   * thrown: litter is no reason to go without the engine.
   */
  void remove() {
    try {
      library.delete();
      removeAbandoned();
    } catch (IOException | RuntimeException e) {
      // The next JVM sweeps again.
    }
    try {
      folder.delete();
    } catch (SecurityException e) {
      // The policy allows writing here but not deleting.
    }
  }

  private void removeAbandoned() throws IOException {
    File parent = folder.getParentFile();
    String[] names = parent.list();
    for (String name : names == null ? new String[0] : names) {
      if (name.startsWith(PREFIX) && !name.equals(folder.getName())) {
        File other = new File(parent, name);
        if (isAbandoned(other)) {
          new File(other, library.getName()).delete();
          other.delete();
        }
      }
    }
  }

  private boolean isAbandoned(File other) {
    try {
      // The owner comes first: another user could turn a folder into a link after it was checked.
      return Math.abs(System.currentTimeMillis() - other.lastModified()) > ABANDONED_AFTER_MILLIS
          && Files.getOwner(other.toPath(), LinkOption.NOFOLLOW_LINKS)
              .equals(Files.getOwner(folder.toPath()))
          && Files.isDirectory(other.toPath(), LinkOption.NOFOLLOW_LINKS);
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * The name need not be secret, since creation fails if it is taken. It must not repeat within a
   * process, where the dynamic linker would answer with the library that had it before.
   */
  private static Path createFresh(Path parent, FileAttribute<?>[] ownerOnly) throws IOException {
    for (int attempt = 1; ; attempt++) {
      String name =
          PREFIX
              + Long.toHexString(System.nanoTime())
              + "-"
              + Integer.toHexString(new Object().hashCode());
      try {
        return Files.createDirectory(parent.resolve(name), ownerOnly);
      } catch (FileAlreadyExistsException e) {
        if (attempt == 100) {
          throw e;
        }
      }
    }
  }

  /**
   * Whoever owns a folder, or can write to one without the sticky bit, can replace what is in it.
   */
  private static void requireTrusted(Path folder) throws IOException {
    int mode = (Integer) Files.getAttribute(folder, "unix:mode", LinkOption.NOFOLLOW_LINKS);
    if ((mode & WRITABLE_BY_OTHERS) != 0 && (mode & STICKY) == 0) {
      throw new IOException(
          "other users can replace files in " + folder + ", which has no sticky bit");
    }
    Object owner = Files.getAttribute(folder, "unix:uid", LinkOption.NOFOLLOW_LINKS);
    if (!owner.equals(0) && !isOurs(folder, owner) && !ownsRoot(folder, owner)) {
      throw new IOException(folder + " belongs to another user");
    }
  }

  /** Users of containers often have no name, and only Linux has {@code /proc/self}. */
  private static boolean isOurs(Path folder, Object owner) throws IOException {
    File process = new File("/proc/self");
    return (process.exists() && owner.equals(Files.getAttribute(process.toPath(), "unix:uid")))
        || Files.getOwner(folder).getName().equals(System.getProperty("user.name"));
  }

  /** In a user namespace the system's folders show another number than root's. */
  private static boolean ownsRoot(Path folder, Object owner) throws IOException {
    return owner.equals(Files.getAttribute(folder.getRoot(), "unix:uid"));
  }

  private void restrictToOwner() throws IOException {
    try {
      AclFileAttributeView view =
          Files.getFileAttributeView(folder.toPath(), AclFileAttributeView.class);
      if (view == null) {
        throw new IOException("its file system cannot keep other users out");
      }
      AclEntry owner =
          AclEntry.newBuilder()
              .setType(AclEntryType.ALLOW)
              .setPrincipal(view.getOwner())
              .setPermissions(AclEntryPermission.values())
              .setFlags(AclEntryFlag.FILE_INHERIT)
              .build();
      view.setAcl(Collections.singletonList(owner));
    } catch (IOException | RuntimeException e) {
      folder.delete();
      throw e;
    }
  }
}
