package ironvow.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PROTECTED;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_TRANSIENT;

import ironvow.support.Artifacts;
import ironvow.support.JarContents;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/** Proves that the comparison can fail: each case makes one change to a copy of our bundle. */
class SurfaceTest {
  private final Path original = Artifacts.path("promise");
  private final Map<String, byte[]> entries = JarContents.read(original);

  @TempDir Path folder;

  static Stream<Arguments> changes() {
    return Stream.of(
        change("a method removed", "Promise", type -> type.methods.remove(method(type, "delay"))),
        change(
            "a method added",
            "Deferred",
            type -> type.visitMethod(ACC_PROTECTED, "more", "()V", null, null)),
        change(
            "a field added",
            "Deferred",
            type -> type.visitField(ACC_PUBLIC, "more", "I", null, null)),
        change("a hidden type made public", "NativeLibrary", type -> type.access |= ACC_PUBLIC),
        change("a type made final", "PromiseFactory", type -> type.access |= ACC_FINAL),
        change(
            "a method made final",
            "PromiseFactory",
            type -> method(type, "executor").access |= ACC_FINAL),
        change(
            "another superclass",
            "TimeoutException",
            type -> type.superName = "java/lang/RuntimeException"),
        change(
            "an interface added", "Deferred", type -> type.interfaces.add("java/lang/Cloneable")),
        change("a type made raw", "Deferred", type -> type.signature = null),
        change("a generic signature lost", "Promise", type -> method(type, "map").signature = null),
        change(
            "a checked exception lost",
            "Promise",
            type -> method(type, "getValue").exceptions.remove(0)),
        change("a run-time annotation lost", "Success", type -> type.visibleAnnotations = null),
        change("a class-file annotation lost", "Promise", type -> type.invisibleAnnotations = null),
        change(
            "a method annotation added",
            "Promise",
            type -> method(type, "map").visitAnnotation("Ljava/lang/Deprecated;", true)),
        change(
            "another package version",
            "package-info",
            type -> type.invisibleAnnotations.get(0).values.set(1, "9")),
        change(
            "another serialVersionUID",
            "TimeoutException",
            type -> field(type, "serialVersionUID").value = 2L),
        change(
            "a serial field renamed",
            "FailedPromisesException",
            type -> field(type, "failed").name = "other"),
        change(
            "a serial field made transient",
            "FailedPromisesException",
            type -> field(type, "failed").access |= ACC_TRANSIENT),
        change(
            "a serial hook added",
            "TimeoutException",
            type ->
                type.visitMethod(ACC_PRIVATE, "writeReplace", "()Ljava/lang/Object;", null, null)));
  }

  @ParameterizedTest
  @MethodSource("changes")
  void noticesAChangedDeclaration(String type, Consumer<ClassNode> change) throws IOException {
    rewrite(type, change);
    assertNoticed(type.equals("package-info") ? "package annotations" : type);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Bundle-SymbolicName   | dev.ironvow.promise                        | Bundle-SymbolicName
          Bundle-Version        | 1.3.1.ironvow                              | Bundle-Version
          Export-Package        | org.osgi.util.promise;version="1.3.0"      | Export-Package
          Import-Package        | org.osgi.util.function;version="[1.2,2)"   | Import-Package
          Bundle-Activator      | org.osgi.util.promise.Activator            | Bundle-Activator
          Automatic-Module-Name | dev.ironvow.promise                        | module
          """)
  void noticesAChangedHeader(String header, String value, String reported) throws IOException {
    Manifest manifest = new Manifest(new ByteArrayInputStream(entries.get(JarFile.MANIFEST_NAME)));
    manifest.getMainAttributes().putValue(header, value);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    manifest.write(bytes);
    entries.put(JarFile.MANIFEST_NAME, bytes.toByteArray());
    assertNoticed(reported);
  }

  @Test
  void noticesAMissingType() throws IOException {
    entries.remove(entry("Promises"));
    assertNoticed("Promises");
  }

  @Test
  void ignoresPrivateMembers() throws IOException {
    rewrite("Deferred", type -> type.visitField(ACC_PRIVATE, "more", "I", null, null));
    assertEquals(List.of(), differences());
  }

  private void rewrite(String name, Consumer<ClassNode> change) {
    ClassNode type = Surface.declarationsOf(entries.get(entry(name)));
    change.accept(type);
    ClassWriter writer = new ClassWriter(0);
    type.accept(writer);
    entries.put(entry(name), writer.toByteArray());
  }

  private void assertNoticed(String subject) throws IOException {
    List<String> found = differences();
    assertTrue(
        !found.isEmpty() && found.stream().allMatch(line -> line.contains(subject)),
        found::toString);
  }

  private List<String> differences() throws IOException {
    return Surface.differences(original, JarContents.write(entries, folder.resolve("changed.jar")));
  }

  private static Arguments change(String name, String type, Consumer<ClassNode> change) {
    return argumentSet(name, type, change);
  }

  private static String entry(String type) {
    return "org/osgi/util/promise/" + type + ".class";
  }

  private static MethodNode method(ClassNode type, String name) {
    return type.methods.stream()
        .filter(method -> method.name.equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static FieldNode field(ClassNode type, String name) {
    return type.fields.stream().filter(field -> field.name.equals(name)).findFirst().orElseThrow();
  }
}
