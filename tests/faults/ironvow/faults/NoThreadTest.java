package ironvow.faults;

import static ironvow.faults.AddressSpace.GIGABYTES;
import static ironvow.faults.AddressSpace.HUGE_STACKS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.faults.Trial.Plan;
import ironvow.support.EngineThreads;
import ironvow.support.Eventually;
import ironvow.support.Forked;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** The system refuses to start the engine's threads. */
@EnabledOnOs(OS.LINUX)
class NoThreadTest {
  private final PromiseFactory factory = new PromiseFactory(null);

  @Forked(value = HUGE_STACKS, addressSpaceGigabytes = GIGABYTES)
  void everyOperationEndsWithoutAnyThread() throws Exception {
    AddressSpace taken = AddressSpace.useUp();
    List<Trial> all = new ArrayList<>();
    for (Plan plan : Trial.plans()) {
      all.add(Trial.run(plan, AddressSpace::isRefusal));
    }
    assertEquals(List.of(), EngineThreads.alive());
    taken.giveBack();
    Health.assertRestoredAfter(all);
  }

  @Forked(value = HUGE_STACKS, addressSpaceGigabytes = GIGABYTES)
  void nothingWaitsBehindTheOnlyWorkerWhileItIsBlocked() throws Exception {
    CountDownLatch running = new CountDownLatch(1);
    Semaphore unblock = new Semaphore(0);
    Promise<Boolean> blocked =
        factory.submit(
            () -> {
              running.countDown();
              return unblock.tryAcquire(2, TimeUnit.MINUTES);
            });
    running.await();
    AddressSpace taken = AddressSpace.useUp();
    Deferred<Integer> head = factory.deferred();
    Promise<Integer> tail = head.getPromise();
    for (int i = 0; i < 200; i++) {
      tail = tail.flatMap(n -> factory.submit(() -> n + 1));
    }
    head.resolve(0);
    Eventually.holds("the chain ends", tail::isDone);
    assertEquals(200, tail.getValue());
    unblock.release();
    assertTrue(blocked.getValue());
    taken.giveBack();
    Health.assertRestoredAfter(List.of());
  }

  @Forked(value = HUGE_STACKS + " -Dironvow.executor=jdk", addressSpaceGigabytes = GIGABYTES)
  void everyOperationEndsWhenTheJdksPoolsGetNoThread() throws Exception {
    everyOperationEndsWithoutAnyThread();
  }
}
