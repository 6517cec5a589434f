package ironvow.differential;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ironvow.support.Watchdog;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds both columns of the differences that docs/compatibility.md lists. */
@ExtendWith(Watchdog.class)
class DeliberateDifferencesTest {
  private static String run(Side side, String scenario) {
    return side.<java.util.function.Function<String, String>>guest("Scenarios").apply(scenario);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          executorThrows                | uncaught, pending      | uncaught, resolved
          executorThrowsAnErrorInSubmit | threw fault            | failed fault
          schedulerThrows               | uncaught, pending      | failed fault
          foreignOnResolveThrows        | uncaught, pending      | failed fault
          foreignIsDoneThrows           | uncaught, pending      | failed fault
          callbackThrowsRejection       | ran, ran, uncaught     | ran, uncaught
          allFailsOnInterruptedThread   | flag lost, InterruptedException | flag kept, IOException
          onResolveCallbackThrowsInTask | threw fault            | uncaught
          sourceSettlesAfterItsTimeout  | tasks: 1               | tasks: 0
          periodicTaskOnDefaultScheduler | stops, timers stop, stops, timers stop | repeats, timers fire, repeats, timers fire
          defaultExecutorIsShutDown     | terminated: true, caller, resolved | terminated: true, worker, resolved
          """)
  void eachSideDoesWhatIsDocumented(String scenario, String official, String ours) {
    assertAll(
        () -> assertEquals(official, run(Side.official(), scenario), "official"),
        () -> assertEquals(ours, run(Side.ours(), scenario), "ours"));
  }
}
