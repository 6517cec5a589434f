package ironvow.bench;

import ironvow.bench.Results.Sample;
import ironvow.bench.Row.Kind;
import ironvow.bench.Row.Pace;
import ironvow.bench.Row.Program;
import ironvow.bench.Row.Timed;
import ironvow.bench.work.CpuTime;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Utils;

/** Takes one sample in a JVM of its own, whose class path has no JAR of another Promise subject. */
final class Forks implements AutoCloseable {
  /** This JVM's own flags, which every fork inherits. */
  static final List<String> INHERITED = ManagementFactory.getRuntimeMXBean().getInputArguments();

  private static final String WORK = CpuTime.class.getPackageName() + ".";
  private static final String CLASS_PATH = System.getProperty("java.class.path");
  private static final int PATIENCE_SECONDS = 60;

  private final Settings settings;
  private final PrintStream log;
  private final ScheduledExecutorService watchdog = Executors.newSingleThreadScheduledExecutor();

  Forks(Settings settings, PrintStream log) {
    this.settings = settings;
    this.log = log;
  }

  Sample run(Row row, Subject subject) throws IOException, InterruptedException, RunnerException {
    log.println("# " + row.id() + ", " + subject.title);
    List<String> entries = new ArrayList<>(settings.jars(subject));
    entries.add(CLASS_PATH);
    String classPath = String.join(File.pathSeparator, entries);
    List<String> flags = new ArrayList<>();
    flags.add("-Dbench.subject=" + subject.id());
    if (Runtime.version().feature() >= 24) {
      flags.add("--enable-native-access=ALL-UNNAMED");
    }
    // JMH's own time limit misses a workload that hangs on its first call.
    Future<?> limit = watchdog.schedule(this::endFork, PATIENCE_SECONDS, TimeUnit.SECONDS);
    try {
      return row.job() instanceof Timed timed
          ? time(timed, row.kind() == Kind.OPERATION ? 1 : timed.items(), classPath, flags)
          : launch((Program) row.job(), classPath, flags);
    } finally {
      limit.cancel(false);
    }
  }

  @Override
  public void close() {
    watchdog.shutdownNow();
  }

  private void endFork() {
    System.err.println("Ending a fork that is still running after " + PATIENCE_SECONDS + " s");
    ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
  }

  private Sample time(Timed job, int items, String classPath, List<String> flags)
      throws RunnerException {
    Pace pace = job.pace();
    // Touched in advance, or whoever allocates most would pay for page faults while measured.
    flags.addAll(List.of("-Xms" + pace.heapMegabytes + "m", "-Xmx" + pace.heapMegabytes + "m"));
    flags.addAll(List.of("-XX:+UseG1GC", "-XX:+AlwaysPreTouch"));
    flags.addAll(INHERITED);
    Options options =
        new OptionsBuilder()
            .include(Pattern.quote(WORK + job.benchmark()) + "$")
            .param("inline", String.valueOf(job.inline()))
            .param("items", String.valueOf(job.items()))
            .mode(org.openjdk.jmh.annotations.Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(1)
            // Two, since the end of the first iteration makes the compiler redo JMH's loop.
            .warmupIterations(2)
            .warmupTime(TimeValue.milliseconds(settings.mode.millis(pace.warmMillis) / 2))
            .measurementIterations(1)
            .measurementTime(TimeValue.milliseconds(settings.mode.millis(pace.measureMillis)))
            .addProfiler(CpuTime.class)
            .jvmArgs(flags.toArray(new String[0]))
            .shouldFailOnError(true)
            .build();
    // JMH has no option for a fork's class path: it passes on this property.
    System.setProperty("java.class.path", classPath);
    RunResult result =
        new Runner(options, OutputFormatFactory.createFormatInstance(log, VerboseMode.NORMAL))
            .runSingle();
    return new Sample(
        result.getPrimaryResult().getScore() / items,
        result.getSecondaryResults().get(CpuTime.LABEL).getScore() / items);
  }

  private Sample launch(Program job, String classPath, List<String> flags)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(Utils.getCurrentJvm(), "-cp", classPath));
    command.addAll(flags);
    command.addAll(job.flags());
    command.addAll(INHERITED);
    command.add("-Dbench.launched=" + System.currentTimeMillis());
    command.add(WORK + job.mainClass());
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    List<String> lines = process.inputReader().lines().toList();
    lines.forEach(log::println);
    if (process.waitFor() != 0) {
      throw new IOException(job.mainClass() + " ended with status " + process.exitValue());
    }
    String[] figures = lines.get(lines.size() - 1).split(" ");
    return new Sample(Double.parseDouble(figures[0]), Double.parseDouble(figures[1]));
  }
}
