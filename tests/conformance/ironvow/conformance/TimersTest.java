package ironvow.conformance;

import static java.util.Arrays.asList;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;
import org.osgi.util.promise.TimeoutException;

/** The timeout and delay operators. */
class TimersTest extends Conformance {
  private final SteppedScheduler scheduler = new SteppedScheduler();

  private PromiseFactory stepped(boolean option) {
    return Mode.factory(PromiseFactory.inlineExecutor(), scheduler, option);
  }

  private static void assertNotBefore(long millis, long startNanos) {
    long elapsed = System.nanoTime() - startNanos;
    assertTrue(elapsed >= MILLISECONDS.toNanos(millis), () -> "fired after " + elapsed + " ns");
  }

  @EverySource
  void timeoutKeepsAnOutcomeThatComesInTime(Sources s) throws Exception {
    assertSame(VALUE, s.valueOf(s.resolved(VALUE).timeout(AN_HOUR)));
    assertSame(failure, s.failureOf(s.failed(failure).timeout(AN_HOUR)));
  }

  @EveryMode
  void timeoutFailsNoEarlierThanAskedAndLeavesTheSourceAlone(Mode mode) throws Exception {
    Deferred<Object> source = mode.factory().deferred();
    long start = System.nanoTime();
    Promise<Object> limited = source.getPromise().timeout(20);
    Throwable timeout = assertInstanceOf(TimeoutException.class, limited.getFailure());
    assertNotBefore(20, start);
    source.resolve(VALUE);
    assertSame(VALUE, source.getPromise().map(v -> v).getValue());
    assertSame(timeout, limited.getFailure());
  }

  @EveryMode
  void timeoutsTraceShowsTheCall(Mode mode) throws Exception {
    Throwable timeout = mode.factory().deferred().getPromise().timeout(1).getFailure();
    List<String> methods =
        Stream.of(timeout.getStackTrace())
            .map(StackTraceElement::getMethodName)
            .collect(Collectors.toList());
    assertTrue(
        Collections.indexOfSubList(methods, asList("timeout", "timeoutsTraceShowsTheCall")) >= 0,
        methods::toString);
  }

  @EverySource
  void zeroOrNegativeTimeMeansNow(Sources s) throws Exception {
    for (long millis : new long[] {0, -1, -AN_HOUR, Long.MIN_VALUE}) {
      Promise<Object> never = s.factory.deferred().getPromise();
      assertInstanceOf(TimeoutException.class, s.failureOf(never.timeout(millis)));
      Promise<Object> source = s.resolved(VALUE);
      assertSame(VALUE, s.valueOf(source.delay(millis)));
      assertSame(VALUE, s.valueOf(source.timeout(millis)));
    }
  }

  @EveryMode
  void longestTimesDoNotWrapAround(Mode mode) throws Exception {
    PromiseFactory factory = mode.factory();
    Deferred<Object> source = factory.deferred();
    List<Promise<Object>> waiting = new ArrayList<>();
    for (long millis : new long[] {Long.MAX_VALUE, Long.MAX_VALUE / 1_000_000, 1L << 58}) {
      waiting.add(source.getPromise().timeout(millis));
      waiting.add(factory.resolved(VALUE).delay(millis));
    }
    factory.resolved(VALUE).delay(20).getValue();
    assertFalse(waiting.stream().anyMatch(Promise::isDone), waiting::toString);
    source.resolve(VALUE);
    assertSame(VALUE, waiting.get(0).getValue());
  }

  @EverySource
  void delayKeepsEitherOutcomeAndIsNeverEarly(Sources s) throws Exception {
    long start = System.nanoTime();
    Promise<Object> good = s.resolved(VALUE).delay(10);
    Promise<Object> bad = s.failed(failure).delay(15);
    assertSame(VALUE, s.valueOf(good));
    assertNotBefore(10, start);
    assertSame(failure, s.failureOf(bad));
    assertNotBefore(15, start);
  }

  @EveryMode
  void delayCountsFromWhenTheSourceSettles(Mode mode) throws Exception {
    Deferred<Object> source = mode.factory().deferred();
    Promise<Object> delayed = source.getPromise().delay(10);
    mode.factory().resolved(VALUE).delay(15).getValue();
    long settled = System.nanoTime();
    source.resolve(VALUE);
    assertSame(VALUE, delayed.getValue());
    assertNotBefore(10, settled);
  }

  @EveryMode
  void manyTimersEachWaitTheirOwnTime(Mode mode) throws Exception {
    PromiseFactory factory = mode.factory();
    Promise<Object> distant = factory.resolved(VALUE).delay(AN_HOUR);
    List<Promise<Object>> timers = new ArrayList<>();
    for (int millis : new Random(1).ints(100, 0, 30).toArray()) {
      long start = System.nanoTime();
      timers.add(
          factory.resolved(VALUE).delay(millis).thenAccept(v -> assertNotBefore(millis, start)));
    }
    assertNull(factory.all(timers).getFailure());
    assertFalse(distant.isDone());
  }

  @WithAndWithoutOption
  void callersSchedulerGetsTheTimers(boolean option) throws Exception {
    Promise<Object> limited = stepped(option).deferred().getPromise().timeout(AN_HOUR);
    Promise<Object> delayed = stepped(option).resolved(VALUE).delay(AN_HOUR);
    scheduler.advance(AN_HOUR - 1);
    assertFalse(limited.isDone() || delayed.isDone());
    scheduler.advance(1);
    assertInstanceOf(TimeoutException.class, limited.getFailure());
    assertSame(VALUE, delayed.getValue());
  }

  @WithAndWithoutOption
  void settledSourceLeavesNoTimerArmed(boolean option) {
    Deferred<Object> source = stepped(option).deferred();
    source.getPromise().timeout(AN_HOUR);
    assertEquals(1, scheduler.armed());
    source.resolve(VALUE);
    source.getPromise().timeout(AN_HOUR);
    assertEquals(0, scheduler.armed());
  }

  @Test
  void overriddenScheduledExecutorGetsTheTimers() {
    PromiseFactory factory =
        new PromiseFactory(null) {
          @Override
          public ScheduledExecutorService scheduledExecutor() {
            return scheduler;
          }
        };
    factory.deferred().getPromise().timeout(AN_HOUR);
    factory.resolved(VALUE).delay(AN_HOUR);
    assertEquals(2, scheduler.armed());
  }

  @EveryMode
  void rejectedTimerFiresAtOnce(Mode mode) throws Exception {
    scheduler.shutdown();
    PromiseFactory factory = Mode.factory(mode.factory().executor(), scheduler, mode.option);
    Promise<Object> limited = factory.deferred().getPromise().timeout(AN_HOUR);
    assertInstanceOf(TimeoutException.class, limited.getFailure());
    assertSame(VALUE, factory.resolved(VALUE).delay(AN_HOUR).getValue());
  }
}
