package org.osgi.util.promise;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;

/** What a walk has read, in the arrays that {@code src/trace/snapshot.rs} takes. */
final class Snapshot {
  private final LongStream.Builder rows = LongStream.builder();
  private final LongStream.Builder edges = LongStream.builder();

  /** Each text follows its length. The first is the empty one. */
  private final StringBuilder texts = new StringBuilder().append((char) 0);

  private final Map<String, Integer> textIndex = new HashMap<>();

  /** Cuts a name or message down to what is kept of it. Null gives the empty text. */
  static String shorten(String text) {
    if (text == null || text.length() <= TraceRules.TEXT) {
      return text == null ? "" : text;
    }
    return text.substring(0, TraceRules.TEXT - 3).concat("...");
  }

  void addRow(long[] row) {
    for (long number : row) {
      rows.add(number);
    }
  }

  void addEdge(int from, int to) {
    edges.add(from).add(to);
  }

  /** As {@link #text}, for a name or message of any length, or null. */
  int name(String name) {
    return text(shorten(name));
  }

  /** Gives the number by which a row refers to a text. That of the empty one is zero. */
  int text(String text) {
    if (!text.isEmpty() && !textIndex.containsKey(text)) {
      texts.append((char) text.length()).append(text);
      textIndex.put(text, textIndex.size() + 1);
    }
    return textIndex.getOrDefault(text, 0);
  }

  /** Gives the engine's answer to a {@link Request}. */
  String ask(int request, long now) {
    long[] nodes = rows.build().toArray();
    long[] pairs = edges.build().toArray();
    char[] letters = texts.toString().toCharArray();
    long untraced = Records.UNTRACED.get();
    return TraceEngine.answer(
        request, nodes, pairs, letters, now, TraceControl.stuckMillis, untraced);
  }
}
