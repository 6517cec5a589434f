package ironvow.agents;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.objenesis.strategy.StdInstantiatorStrategy;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;
import org.osgi.util.promise.Promises;

/** Serializers that follow private fields can write a resolved promise. */
class SerializersTest {
  private static final String VALUE = "the value";

  static Stream<Named<Promise<String>>> promises() {
    return Stream.of(
        Named.of("of Promises", Promises.resolved(VALUE)),
        Named.of("of a default factory", new PromiseFactory(null).resolved(VALUE)),
        Named.of(
            "of an inline factory",
            new PromiseFactory(PromiseFactory.inlineExecutor()).resolved(VALUE)));
  }

  @ParameterizedTest
  @MethodSource("promises")
  void kryoWritesItAndReadsOneThatWorks(Promise<String> promise) throws Exception {
    Kryo kryo = new Kryo();
    kryo.setRegistrationRequired(false);
    kryo.setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));
    Output bytes = new Output(1024, -1);
    kryo.writeClassAndObject(bytes, promise);

    Promise<?> copy = (Promise<?>) kryo.readClassAndObject(new Input(bytes.toBytes()));
    assertEquals(VALUE, copy.getValue());
    assertEquals(VALUE + " again", copy.map(value -> value + " again").getValue());
  }

  @ParameterizedTest
  @MethodSource("promises")
  void jacksonWritesItByFields(Promise<String> promise) throws Exception {
    String json =
        new ObjectMapper()
            .setVisibility(PropertyAccessor.ALL, Visibility.NONE)
            .setVisibility(PropertyAccessor.FIELD, Visibility.ANY)
            .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
            .writeValueAsString(promise);
    assertTrue(json.contains('"' + VALUE + '"'), json);
  }
}
