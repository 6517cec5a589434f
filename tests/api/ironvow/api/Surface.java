package ironvow.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.objectweb.asm.Opcodes.ACC_ENUM;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_PROTECTED;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_STRICT;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACC_TRANSIENT;

import ironvow.support.JarContents;
import java.io.IOException;
import java.io.Serializable;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;
import org.osgi.framework.Version;

/** All that a client, a resolver or a serial stream can depend on in a JAR, as one line a fact. */
final class Surface {
  private static final String VERSION = "Lorg/osgi/annotation/versioning/Version;";
  private static final List<String> WIRING_HEADERS =
      List.of(
          "Bundle-ManifestVersion",
          "Bundle-SymbolicName",
          "Export-Package",
          "Import-Package",
          "DynamicImport-Package",
          "Require-Bundle",
          "Provide-Capability",
          "Fragment-Host",
          "Bundle-Activator",
          "Bundle-ActivationPolicy",
          "Bundle-ClassPath",
          "Class-Path");
  private static final Set<String> SERIAL_FIELDS =
      Set.of("serialVersionUID", "serialPersistentFields");
  private static final Set<String> SERIAL_METHODS =
      Set.of("writeObject", "readObject", "readObjectNoData", "writeReplace", "readResolve");

  private final Set<String> facts = new TreeSet<>();

  private Surface(Path jar) throws IOException {
    addIdentity(jar);
    JarContents.read(jar)
        .forEach(
            (name, bytes) -> {
              if (name.endsWith(".class")) {
                addType(declarationsOf(bytes));
              } else if (name.endsWith("/packageinfo")) {
                // The older way to give bnd the version of a package that is copied elsewhere.
                String version = new String(bytes, UTF_8).replace("version", "").strip();
                add("package annotations", Set.of(VERSION + List.of("value", version)));
              }
            });
  }

  /** The facts that hold of only one of the two JARs. */
  static List<String> differences(Path official, Path ours) throws IOException {
    Set<String> expected = new Surface(official).facts;
    Set<String> actual = new Surface(ours).facts;
    return Stream.concat(
            expected.stream()
                .filter(fact -> !actual.contains(fact))
                .map(fact -> "missing: " + fact),
            actual.stream().filter(fact -> !expected.contains(fact)).map(fact -> "extra: " + fact))
        .toList();
  }

  /** A class without its code. */
  static ClassNode declarationsOf(byte[] bytes) {
    ClassNode type = new ClassNode();
    new ClassReader(bytes).accept(type, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    return type;
  }

  static Attributes headersOf(Path jar) throws IOException {
    try (JarFile file = new JarFile(jar.toFile())) {
      return file.getManifest().getMainAttributes();
    }
  }

  private void addIdentity(Path jar) throws IOException {
    Attributes headers = headersOf(jar);
    for (String header : WIRING_HEADERS) {
      add(header, headers.getValue(header));
    }
    Version version = new Version(headers.getValue("Bundle-Version"));
    add("Bundle-Version", new Version(version.getMajor(), version.getMinor(), version.getMicro()));
    ModuleFinder.of(jar).findAll().forEach(module -> add("module", module.descriptor().name()));
  }

  private void addType(ClassNode type) {
    add("package", type.name.substring(0, type.name.lastIndexOf('/') + 1));
    Object annotations = annotations(type.visibleAnnotations, type.invisibleAnnotations);
    if (type.name.endsWith("/package-info")) {
      add("package annotations", annotations);
    }
    // A nested type's true modifiers are in its InnerClasses entry.
    int access =
        type.innerClasses.stream()
            .filter(inner -> inner.name.equals(type.name))
            .mapToInt(inner -> inner.access)
            .findFirst()
            .orElse(type.access & ~ACC_SUPER);
    if (!isVisible(access)) {
      return;
    }
    add(
        "type",
        type.name,
        flags(access),
        type.signature,
        type.superName,
        type.interfaces,
        annotations);

    boolean serial = isSerializable(type);
    int ordinal = 0;
    for (FieldNode field : type.fields) {
      boolean stored =
          (field.access & (ACC_STATIC | ACC_TRANSIENT)) == 0 || SERIAL_FIELDS.contains(field.name);
      if (isVisible(field.access) || (serial && stored)) {
        add(
            "field",
            type.name,
            field.name,
            flags(field.access),
            field.desc,
            field.signature,
            field.value,
            annotations(field.visibleAnnotations, field.invisibleAnnotations));
      }
      if ((field.access & ACC_ENUM) != 0) {
        add("ordinal", type.name, field.name, ordinal++);
      }
    }
    for (MethodNode method : type.methods) {
      if (isVisible(method.access) || (serial && SERIAL_METHODS.contains(method.name))) {
        // How a method is implemented is no part of its contract.
        add(
            "method",
            type.name,
            method.name,
            flags(method.access & ~(ACC_NATIVE | ACC_STRICT)),
            method.desc,
            method.signature,
            new TreeSet<>(method.exceptions),
            annotations(method.visibleAnnotations, method.invisibleAnnotations),
            parameterAnnotations(method.visibleParameterAnnotations),
            parameterAnnotations(method.invisibleParameterAnnotations));
      }
    }
  }

  private void add(Object... parts) {
    facts.add(String.join(" ", Arrays.stream(parts).map(String::valueOf).toList()));
  }

  private static boolean isVisible(int access) {
    return (access & (ACC_PUBLIC | ACC_PROTECTED)) != 0 && (access & ACC_SYNTHETIC) == 0;
  }

  private static boolean isSerializable(ClassNode type) {
    return Stream.concat(Stream.of(type.superName), type.interfaces.stream())
        .anyMatch(
            name -> {
              try {
                return Serializable.class.isAssignableFrom(Class.forName(name.replace('/', '.')));
              } catch (ClassNotFoundException e) {
                // A supertype from the JAR itself may be, so its fields are compared.
                return true;
              }
            });
  }

  private static String flags(int access) {
    return String.format("0x%04x", access);
  }

  private static Set<String> annotations(
      List<AnnotationNode> visible, List<AnnotationNode> invisible) {
    Set<String> all = new TreeSet<>();
    Stream.of(visible, invisible)
        .filter(Objects::nonNull)
        .flatMap(List::stream)
        .forEach(
            node ->
                all.add(
                    node.desc
                        + (node.values == null ? "" : Arrays.deepToString(node.values.toArray()))));
    return all;
  }

  private static List<Set<String>> parameterAnnotations(List<AnnotationNode>[] parameters) {
    return parameters == null
        ? List.of()
        : Arrays.stream(parameters).map(nodes -> annotations(nodes, null)).toList();
  }
}
