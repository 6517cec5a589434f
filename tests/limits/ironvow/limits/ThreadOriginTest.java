package ironvow.limits;

import static ironvow.limits.Limits.DEFAULT;
import static ironvow.limits.Limits.TWELVE_HOURS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;

import ironvow.support.Eventually;
import ironvow.support.Fork;
import ironvow.support.Forked;
import java.security.AccessController;
import java.security.PrivilegedExceptionAction;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import javax.security.auth.Subject;
import org.junit.jupiter.api.Tag;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** Even the very first caller passes nothing on to the default threads but its context loader. */
@Tag(Limits.BOTH_MODES)
class ThreadOriginTest {
  @Forked
  void inheritableThreadLocalsAreNotInherited() throws Exception {
    InheritableThreadLocal<String> request = new InheritableThreadLocal<>();
    request.set("a request");
    assertNull(DEFAULT.submit(request::get).getValue());
    assertNull(DEFAULT.scheduledExecutor().submit(request::get).get());
    assertNull(onTimerThread(request::get));
  }

  @Forked
  void subjectIsNotInherited() throws Exception {
    Subject subject = new Subject();
    PrivilegedExceptionAction<Subject> submit =
        () -> {
          assertSame(subject, currentSubject());
          return DEFAULT.submit(ThreadOriginTest::currentSubject).getValue();
        };
    assertNull(Subject.doAs(subject, submit));
  }

  /** Java 17 lacks {@code Subject.current}, and from Java 23 on {@code getSubject} throws. */
  @SuppressWarnings("removal")
  private static Subject currentSubject() throws ReflectiveOperationException {
    return Runtime.version().feature() == 17
        ? Subject.getSubject(AccessController.getContext())
        : (Subject) Subject.class.getMethod("current").invoke(null);
  }

  @Forked(jdk25 = true)
  void threadThatAVirtualOneStartsIsInTheMainGroup() throws Exception {
    FutureTask<Thread> worker =
        new FutureTask<>(() -> DEFAULT.submit(Thread::currentThread).getValue());
    Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, worker);
    assertSame(Thread.currentThread().getThreadGroup(), worker.get().getThreadGroup());
  }

  @Forked
  void firstClientsContextLoaderServesLaterClientsToo() throws Exception {
    Callable<ClassLoader> context = () -> Thread.currentThread().getContextClassLoader();
    ClassLoader application = new ClassLoader() {};
    Thread.currentThread().setContextClassLoader(application);
    assertSame(application, DEFAULT.submit(context).getValue());
    Thread.currentThread().setContextClassLoader(new ClassLoader() {});
    assertSame(application, DEFAULT.scheduledExecutor().submit(context).get());
    assertSame(application, onTimerThread(context));
  }

  private static <T> T onTimerThread(Callable<T> task) throws Exception {
    Deferred<Integer> source = Limits.INLINE.deferred();
    Promise<T> result = source.getPromise().delay(1).map(n -> task.call());
    source.resolve(0);
    return result.getValue();
  }

  @Forked
  @SuppressWarnings("removal") // Up to Java 18 a group can be destroyed.
  void destroyedGroupOfTheFirstCallerDoesNotBreakTheExit() throws Exception {
    ThreadGroup component = new ThreadGroup("a component");
    FutureTask<Promise<Integer>> timer =
        new FutureTask<>(() -> DEFAULT.resolved(1).delay(TWELVE_HOURS));
    Thread caller = new Thread(component, timer);
    caller.start();
    caller.join();
    component.destroy();
    Promise<Integer> delayed = timer.get();
    Fork.atExit(
        () -> {
          Eventually.holds("the timer fires", delayed::isDone);
          assertEquals(1, delayed.getValue());
        });
  }
}
