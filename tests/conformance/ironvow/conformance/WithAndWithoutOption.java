package ironvow.conformance;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs a test twice, and tells it whether to use {@code CALLBACKS_EXECUTOR_THREAD}. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest(name = "option: {0}")
@ValueSource(booleans = {false, true})
@interface WithAndWithoutOption {}
