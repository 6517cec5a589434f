package ironvow.limits;

import static ironvow.limits.Limits.DEFAULT;
import static ironvow.limits.Limits.INLINE;
import static ironvow.limits.Limits.SMALL_STACK;
import static ironvow.limits.Limits.TWELVE_HOURS;
import static ironvow.limits.Limits.assertFlatMemory;
import static ironvow.limits.Limits.assertResolvedNow;
import static ironvow.limits.Limits.chain;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Eventually;
import ironvow.support.Forked;
import ironvow.support.Memory;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.osgi.util.measurement.Measurement;
import org.osgi.util.measurement.Unit;
import org.osgi.util.position.Position;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;
import org.osgi.util.promise.TimeoutException;

/** Inputs on which an official JAR has hung or leaked. {@link OfficialReport} runs them there. */
class BetterThanOfficialTest {
  @Forked(SMALL_STACK)
  void millionPendingMapsResolveOnTheInlineExecutor() throws Exception {
    millionMaps(INLINE);
  }

  @Forked(SMALL_STACK)
  void millionPendingMapsResolveOnRunnableRun() throws Exception {
    millionMaps(new PromiseFactory(Runnable::run));
  }

  private static void millionMaps(PromiseFactory factory) throws Exception {
    Deferred<Integer> head = factory.deferred();
    Promise<Integer> tail = chain(head, 1_000_000, source -> source.map(n -> n + 1));
    head.resolve(0);
    assertResolvedNow(1_000_000, tail);
  }

  @Forked(SMALL_STACK)
  void deferredsEachResolvedWithTheNextAllResolve() throws Exception {
    for (PromiseFactory factory : List.of(INLINE, DEFAULT)) {
      Deferred<Integer> last = factory.deferred();
      Promise<Integer> first = last.getPromise();
      for (int i = 1; i < 200_000; i++) {
        Deferred<Integer> next = factory.deferred();
        last.resolveWith(next.getPromise());
        last = next;
      }
      last.resolve(7);
      Eventually.holds("the first resolves", first::isDone);
      assertEquals(7, first.getValue());
    }
  }

  @Forked(SMALL_STACK)
  void flatMapThatRecursesOffTheStackEnds() throws Exception {
    for (PromiseFactory factory : List.of(INLINE, DEFAULT)) {
      // Each start depth makes the stack run out at another point of the cycle.
      for (int depth = 0; depth < 200; depth++) {
        Promise<Integer> result = below(depth, () -> countDown(factory, 4_000));
        Eventually.holds("the recursion ends", result::isDone);
        assertEquals(0, result.getValue());
      }
    }
  }

  private static <T> T below(int frames, Callable<T> body) throws Exception {
    return frames == 0 ? body.call() : below(frames - 1, body);
  }

  private static Promise<Integer> countDown(PromiseFactory factory, int from) {
    Promise<Integer> now = factory.resolved(from);
    return from == 0 ? now : now.flatMap(n -> countDown(factory, n - 1));
  }

  @Forked(value = Memory.FIXED_64_MB, checkJni = false)
  @EnabledOnOs(OS.LINUX)
  @Tag("sweep")
  @Tag(Limits.BOTH_MODES)
  void longTimeoutsWhoseSourcesSettleLeaveNothing() throws Throwable {
    assertFlatMemory(
        2_000_000,
        () -> {
          Deferred<Integer> source = INLINE.deferred();
          Promise<Integer> guarded = source.getPromise().timeout(TWELVE_HOURS);
          source.resolve(1);
          assertResolvedNow(1, guarded);
        });
  }

  @Forked(value = Memory.FIXED_64_MB, checkJni = false)
  @EnabledOnOs(OS.LINUX)
  @Tag("sweep")
  @Tag(Limits.BOTH_MODES)
  void expiredTimeoutsLeaveNothingOnAPendingPromise() throws Throwable {
    Promise<Integer> pending = INLINE.<Integer>deferred().getPromise();
    assertFlatMemory(
        1_000,
        () -> {
          List<Promise<Integer>> batch = new ArrayList<>();
          for (int i = 0; i < 1_000; i++) {
            batch.add(pending.timeout(1));
          }
          for (Promise<Integer> expired : batch) {
            assertInstanceOf(TimeoutException.class, expired.getFailure());
          }
        });
  }

  @Forked
  @Tag(Limits.BOTH_MODES)
  void droppedClassLoaderIsCollectedAfterDefaultThreadsWereUsed() throws Exception {
    WeakReference<ClassLoader> loader = Isolated.withOwnEngine(UsesDefaultThreads.class);
    Eventually.collected("the class loader is", Duration.ofSeconds(15), List.of(loader));
  }

  @Forked
  void hugeAnglesAreWrapped() {
    for (double huge : new double[] {1e300, -1e300, Double.MAX_VALUE}) {
      for (Position position : List.of(at(huge, 0), at(0, huge), at(huge, huge))) {
        double latitude = position.getLatitude().getValue();
        double longitude = position.getLongitude().getValue();
        assertTrue(Math.abs(latitude) <= Math.PI / 2, "latitude " + latitude);
        assertTrue(-Math.PI <= longitude && longitude < Math.PI, "longitude " + longitude);
      }
    }
  }

  @Forked
  void infiniteAnglesAreRefused() {
    for (double infinite : new double[] {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY}) {
      assertThrows(IllegalArgumentException.class, () -> at(infinite, 0));
      assertThrows(IllegalArgumentException.class, () -> at(0, infinite));
    }
  }

  private static Position at(double latitude, double longitude) {
    return new Position(
        new Measurement(latitude, Unit.rad),
        new Measurement(longitude, Unit.rad),
        null,
        null,
        null);
  }
}
