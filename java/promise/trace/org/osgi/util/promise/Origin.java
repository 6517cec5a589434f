package org.osgi.util.promise;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A stack trace as the text that {@code src/trace/stack.rs} reads, which keeps no class alive. */
final class Origin {
  static final Origin NONE = new Origin(Arrays.asList());

  /** Those that were read since the last look. Finding one is quicker than writing it again. */
  static final Map<List<StackTraceElement>, Origin> LATEST = new ConcurrentHashMap<>();

  final String text;

  /** The class of the latest frame that is neither ours nor the JDK's, or null. */
  String caller;

  /** That class's bundle. Null until it has been looked up, and empty if it cannot be told. */
  String bundle;

  private Origin(List<StackTraceElement> frames) {
    StringBuilder lines = new StringBuilder();
    for (StackTraceElement frame : frames) {
      int author = authorOf(frame.getClassName());
      caller = caller == null && author == Author.CLIENT ? frame.getClassName() : caller;
      lines.append(author).append('\t').append(Snapshot.shorten(frame.getClassName()));
      lines.append('\t').append(Snapshot.shorten(frame.getMethodName()));
      lines.append('\t').append(Snapshot.shorten(frame.getFileName()));
      lines.append('\t').append(frame.getLineNumber()).append('\n');
    }
    // Many records have the same.
    text = lines.toString().intern();
  }

  static Origin of(StackTraceElement[] stack, int most) {
    List<StackTraceElement> frames =
        Arrays.asList(Arrays.copyOf(stack, Math.min(stack.length, most)));
    Origin known = LATEST.get(frames);
    Origin origin = known == null ? new Origin(frames) : known;
    if (known == null && LATEST.size() < TraceRules.STACKS) {
      LATEST.put(frames, origin);
    }
    return origin;
  }

  private static int authorOf(String type) {
    // The package may have been renamed.
    int ours = Origin.class.getName().lastIndexOf('.');
    if (type.lastIndexOf('.') == ours && type.regionMatches(0, Origin.class.getName(), 0, ours)) {
      return Author.OURS;
    }
    boolean isJdk = type.startsWith("java.") || type.startsWith("jdk.") || type.startsWith("sun.");
    return isJdk || type.startsWith("com.sun.proxy.") ? Author.PLATFORM : Author.CLIENT;
  }
}
