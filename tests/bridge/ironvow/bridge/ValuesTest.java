package ironvow.bridge;

import static ironvow.bridge.Probes.INLINE;
import static ironvow.bridge.Probes.failureOf;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ValuesTest extends OnExecutor {
  private static final List<String> TYPED = List.of("bool", "i32", "i64", "f64", "string", "bytes");

  private static Object through(String script, Object value) throws Exception {
    return Rust.runOn(script, INLINE, value).getValue();
  }

  @Test
  void anObjectKeepsItsIdentity() throws Exception {
    Object value = new Object();
    assertSame(value, through("object", value));
  }

  @Test
  void typedValuesComeBackEqual() throws Exception {
    Map<String, Object> values =
        Map.of("bool", true, "i32", Integer.MIN_VALUE, "i64", Long.MAX_VALUE, "f64", -0.0);
    for (Map.Entry<String, Object> value : values.entrySet()) {
      assertEquals(value.getValue(), through(value.getKey(), value.getValue()));
    }
    assertEquals("", through("string", ""));
    assertEquals("some", through("optional string", "some"));
    assertArrayEquals(new byte[] {0, -1}, (byte[]) through("bytes", new byte[] {0, -1}));
    assertArrayEquals(new byte[0], (byte[]) through("bytes", new byte[0]));
  }

  @Test
  void stringsKeepNulAndSupplementaryCharacters() throws Exception {
    assertEquals("\0é😀", through("string", "\0é😀"));
    assertEquals(1 + 2 + 4, through("length in UTF-8", "\0é😀"));
  }

  @Test
  void onlyAnUnpairedSurrogateIsReplaced() throws Exception {
    assertEquals("😀\ufffd\0", through("string", "😀\ud800\0"));
  }

  @Test
  void nullIsAnObjectOrNoneAndUnitIsNull() throws Exception {
    assertNull(through("object", null));
    assertNull(through("optional string", null));
    assertNull(through("unit", "ignored"));
  }

  @Test
  void nullForAnotherTypeFailsAndNamesTheCure() throws Exception {
    for (String script : TYPED) {
      String message =
          failureOf(RuntimeException.class, Rust.runOn(script, INLINE, null)).getMessage();
      assertEquals("Null pointer in a value that is not read as an Option", message);
    }
  }

  @Test
  void valueOfAnotherClassFailsAndNamesIt() throws Exception {
    for (String script : TYPED) {
      String message =
          failureOf(ClassCastException.class, Rust.runOn(script, INLINE, 'c')).getMessage();
      assertTrue(message.contains("java.lang.Character"), message);
    }
  }
}
