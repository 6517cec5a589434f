package ironvow.conformance;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.FailedPromisesException;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;
import org.osgi.util.promise.Promises;

/** Joining promises: all and toPromise. */
class AllTest extends Conformance {
  /** The same join by each route that the API offers. */
  private static List<Promise<List<Object>>> joins(
      PromiseFactory factory, List<Promise<Object>> inputs) {
    return asList(
        factory.all(inputs),
        inputs.stream().collect(factory.toPromise()),
        inputs.parallelStream().collect(factory.toPromise()),
        Promises.all(inputs),
        Promises.<Object>all(inputs.toArray(new Promise<?>[0])));
  }

  @EverySource
  void valuesComeInModifiableListInInputOrder(Sources s) throws Exception {
    Promise<Object> last = s.resolved(VALUE);
    Promise<Object> twice = s.resolved(OTHER);
    for (Promise<List<Object>> all :
        joins(s.factory, asList(twice, s.resolved(null), twice, last))) {
      List<Object> values = s.valueOf(all);
      values.add("added");
      assertEquals(asList(OTHER, null, OTHER, VALUE, "added"), values);
    }
  }

  @EveryMode
  void noInputsGiveFreshEmptyListAtOnce(Mode mode) throws Exception {
    for (Promise<List<Object>> all : joins(mode.factory(), emptyList())) {
      assertTrue(all.isDone());
      assertEquals(emptyList(), all.getValue());
      assertTrue(all.getValue().add(VALUE));
    }
  }

  @EverySource
  void failureListsAllThatFailedAndIsCausedByTheFirstInput(Sources s) throws Exception {
    Promise<Object> failsFirst = s.failed(thrown);
    Promise<Object> failsLater = s.failed(failure);
    List<Promise<Object>> inputs = asList(s.resolved(VALUE), failsLater, failsFirst, failsLater);
    for (Promise<List<Object>> all : joins(s.factory, inputs)) {
      FailedPromisesException e = assertInstanceOf(FailedPromisesException.class, s.failureOf(all));
      assertSame(failure, e.getCause());
      assertEquals(inputs.subList(1, 4), new ArrayList<>(e.getFailedPromises()));
    }
  }

  @EverySource
  void failureDoesNotEndTheWaitForOtherInputs(Sources s) throws Exception {
    Deferred<Object> slow = s.factory.deferred();
    Promise<Object> bad = s.failed(failure);
    List<Promise<List<Object>>> joins = joins(s.factory, asList(bad, slow.getPromise()));
    s.failureOf(bad.delay(1));
    assertFalse(joins.stream().anyMatch(Promise::isDone));
    slow.resolve(VALUE);
    for (Promise<List<Object>> all : joins) {
      assertSame(failure, s.failureOf(all).getCause());
    }
  }

  @EverySource
  void inputsAreCopiedAtTheCall(Sources s) throws Exception {
    List<Promise<Object>> inputs = new ArrayList<>(singletonList(s.resolved(VALUE)));
    Promise<List<Object>> all = s.factory.all(inputs);
    inputs.set(0, s.failed(failure));
    assertEquals(singletonList(VALUE), s.valueOf(all));
  }

  @EveryMode
  void inputsMaySettleOnManyThreads(Mode mode) throws Exception {
    PromiseFactory factory = mode.factory();
    Promise<List<Integer>> all =
        IntStream.range(0, 500).mapToObj(i -> factory.submit(() -> i)).collect(factory.toPromise());
    assertArrayEquals(IntStream.range(0, 500).boxed().toArray(), all.getValue().toArray());
  }
}
