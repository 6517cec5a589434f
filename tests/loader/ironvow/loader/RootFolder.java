package ironvow.loader;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Gives a JVM mounts and a root folder of its own, as the build machine may be a container. */
final class RootFolder {
  private static final List<String> VARIABLES =
      List.of("KUBERNETES_SERVICE_HOST", "ECS_CONTAINER_METADATA_URI_V4", "K_SERVICE");

  /** All of this machine's folders but /run, and none of the files whose names start with a dot. */
  private static final String MAKE =
      """
      set -e
      here=$PWD
      mount -t tmpfs -o mode=755 tmpfs "$0"
      cd "$0"
      mkdir run
      for entry in /*; do
        if [ -L "$entry" ]; then
          cp -P "$entry" .
        elif [ -d "$entry" ] && [ "$entry" != /run ]; then
          mount --rbind -o X-mount.mkdir "$entry" ".$entry"
        fi
      done
      """;

  /**
   * In a user namespace the new root folder is this user's and /tmp is not, so the loader would
   * take /tmp for another user's. This makes one of the same owner, with the same folders in it.
   */
  private static final String OWN_TMP =
      """
      mount -t tmpfs -o mode=1777 tmpfs tmp
      for entry in /tmp/*/; do
        mount --rbind -o X-mount.mkdir "$entry" ".$entry" 2>/dev/null || [ ! -x "$entry" ]
      done
      """;

  private static final String ENTER =
      """

      PATH=$PATH:/usr/sbin exec chroot . sh -c 'cd "$0" && exec "$@"' "$here" "$@"
      """;

  /** A step for {@link #enter}. With "bind" it changes these mounts, and not their file systems. */
  static final String READ_ONLY =
      """
      findmnt -Rlno TARGET "$0" | sort -u | while read -r target; do
        if mountpoint -q "$target"; then mount -o remount,bind,ro "$target"; fi
      done
      """;

  private static final boolean AS_ROOT = System.getProperty("user.name").equals("root");
  private static final String NAMESPACE = AS_ROOT ? "-m" : "-rm";
  private static final boolean ALLOWED = mayMount();

  private RootFolder() {}

  /** Hides the marks of a container from the JVM, if this machine has any. */
  static ChildJvm ordinaryHost(ChildJvm jvm) {
    boolean marked =
        Stream.of("/.dockerenv", "/run/.containerenv", "/var/run/secrets/kubernetes.io")
            .anyMatch(mark -> Files.exists(Path.of(mark)));
    return marked ? enter(jvm) : withoutVariables(jvm);
  }

  /** Runs the JVM on an ordinary host, after these shell commands have run in its root folder. */
  static ChildJvm enter(ChildJvm jvm, String... steps) {
    String script = MAKE + (AS_ROOT ? "" : OWN_TMP) + String.join("\n", steps) + ENTER;
    return inMountNamespace(withoutVariables(jvm), script, Artifacts.newFolder("root"));
  }

  /** Puts a script in front of the JVM, whose mounts only they see. It has the folder as $0. */
  static ChildJvm inMountNamespace(ChildJvm jvm, String script, Path folder) {
    assumeTrue(ALLOWED, "This user may not make a mount namespace");
    return jvm.under("unshare", NAMESPACE, "sh", "-c", script, folder.toString());
  }

  private static ChildJvm withoutVariables(ChildJvm jvm) {
    VARIABLES.forEach(name -> jvm.environment(name, null));
    return jvm;
  }

  private static boolean mayMount() {
    String folder = Artifacts.newFolder("root").toString();
    try {
      Process trial =
          new ProcessBuilder("unshare", NAMESPACE, "mount", "-t", "tmpfs", "tmpfs", folder).start();
      return trial.onExit().join().exitValue() == 0;
    } catch (IOException e) {
      return false;
    }
  }
}
