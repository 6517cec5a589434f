package ironvow.conformance;

import static java.util.Collections.emptyList;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.FailedPromisesException;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.Promises;
import org.osgi.util.promise.TimeoutException;

/** The two exception classes, and their serial form. */
class ExceptionsTest extends Conformance {
  private static <T> T roundTrip(T original, Class<T> type) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(original);
    }
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      return type.cast(in.readObject());
    }
  }

  private static String serialForm(Class<?> type) {
    ObjectStreamClass form = ObjectStreamClass.lookup(type);
    return form.getSerialVersionUID() + " " + Arrays.toString(form.getFields());
  }

  @Test
  void timeoutExceptionHasNoMessageAndTakesCause() {
    TimeoutException e = new TimeoutException();
    assertNull(e.getMessage());
    assertNull(e.getCause());
    assertSame(failure, e.initCause(failure).getCause());
  }

  @Test
  void failedPromisesExceptionTakesItsMessageFromTheCause() {
    FailedPromisesException e = new FailedPromisesException(emptyList(), failure);
    assertSame(failure, e.getCause());
    assertEquals(failure.toString(), e.getMessage());
    assertNull(new FailedPromisesException(emptyList(), null).getMessage());
  }

  @Test
  void failedPromisesAreAnUnmodifiableView() {
    List<Promise<?>> failed = new ArrayList<>();
    Collection<Promise<?>> view = new FailedPromisesException(failed, failure).getFailedPromises();
    failed.add(Promises.failed(failure));
    assertEquals(failed, new ArrayList<>(view));
    assertThrows(UnsupportedOperationException.class, view::clear);
  }

  @Test
  void serialFormsHaveTheirVersionAndFields() {
    assertEquals("1 []", serialForm(TimeoutException.class));
    assertEquals("1 [Ljava/util/Collection; failed]", serialForm(FailedPromisesException.class));
  }

  @EveryMode
  void realTimeoutSurvivesSerialisationWithItsTrace(Mode mode) throws Exception {
    Throwable timeout = mode.factory().deferred().getPromise().timeout(1).getFailure();
    Throwable copy = roundTrip(timeout, Throwable.class);
    assertEquals(TimeoutException.class, copy.getClass());
    assertArrayEquals(timeout.getStackTrace(), copy.getStackTrace());
  }

  @Test
  void failedPromisesExceptionIsSerialisableOnlyWithoutPromises() throws Exception {
    FailedPromisesException copy =
        roundTrip(new FailedPromisesException(emptyList(), failure), FailedPromisesException.class);
    assertEquals(failure.toString(), copy.getCause().toString());
    assertTrue(copy.getFailedPromises().isEmpty());
    Throwable real = Promises.all(Promises.failed(failure)).getFailure();
    assertThrows(NotSerializableException.class, () -> roundTrip(real, Throwable.class));
  }
}
