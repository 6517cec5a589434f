package ironvow.mocks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mockito.Mockito.CALLS_REAL_METHODS;
import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.withSettings;

import ironvow.support.Forked;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.osgi.util.promise.PromiseFactory;

/** Promises have been used, and the mode chosen, before Mockito attaches its agent. */
class LateAgentTest {
  @Forked("-XX:TieredStopAtLevel=1")
  void stubbedExecutorIsStillAsked() throws Exception {
    PromiseFactory early = new PromiseFactory(null);
    assertEquals(1, early.submit(() -> 1).getValue());
    assertAsked(spy(early));
    assertAsked(
        mock(
            PromiseFactory.class,
            withSettings().defaultAnswer(CALLS_REAL_METHODS).useConstructor((Executor) null)));
  }

  private static void assertAsked(PromiseFactory factory) {
    List<Runnable> tasks = new ArrayList<>();
    Executor stub = tasks::add;
    doReturn(stub).when(factory).executor();
    factory.submit(() -> 1);
    assertEquals(1, tasks.size());
  }
}
