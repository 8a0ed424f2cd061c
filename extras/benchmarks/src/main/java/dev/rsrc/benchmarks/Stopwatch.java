package dev.rsrc.benchmarks;

import dev.rsrc.benchmarks.contenders.NettyThreads;
import dev.rsrc.benchmarks.workloads.Contest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Has JMH time each run once, in JVMs of its own. */
final class Stopwatch {
  private final Map<Run, RunResult> results = new HashMap<>();
  private final int forks;
  private final int iterationMillis;

  Stopwatch(int forks, int iterationMillis) {
    this.forks = forks;
    this.iterationMillis = iterationMillis;
  }

  /** The options of every measured JVM, whoever runs in it. */
  static List<String> jvmOptions() {
    List<String> options =
        new ArrayList<>(
            List.of(
                "-Xms1g",
                "-Xmx1g",
                "-XX:+AlwaysPreTouch",
                "-XX:+UseG1GC",
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "-Darrow.enable_unsafe_memory_access=true",
                "-Dio.netty.noUnsafe=false",
                "-Djmh.executor=CUSTOM",
                "-Djmh.executor.class=" + NettyThreads.class.getName()));
    if (Runtime.version().feature() >= 23) {
      options.add("--sun-misc-unsafe-memory-access=allow");
    }
    return options;
  }

  /** Nanoseconds for one operation, as each of the threads sees it. */
  Figure time(Run run) {
    Result<?> time = resultOf(run).getPrimaryResult();
    return new Figure(time.getScore(), time.getScoreError()).over(run.operations());
  }

  /** Bytes of garbage for one operation. */
  double garbage(Run run) {
    Result<?> bytes = resultOf(run).getSecondaryResults().get("gc.alloc.rate.norm");
    return bytes == null ? Double.NaN : bytes.getScore() / run.operations();
  }

  private RunResult resultOf(Run run) {
    return results.computeIfAbsent(run, this::measure);
  }

  private RunResult measure(Run run) {
    String name = Contest.class.getPackageName() + "." + run.benchmark();
    TimeValue iteration = TimeValue.milliseconds(run.seconds() ? 1000 : iterationMillis);
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("^" + Pattern.quote(name) + "$")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .threads(run.threads())
            .forks(forks)
            .warmupIterations(4)
            .warmupTime(TimeValue.milliseconds(iterationMillis))
            .measurementIterations(5)
            .measurementTime(iteration)
            .addProfiler(GCProfiler.class)
            .jvmArgs(jvmOptions().toArray(String[]::new))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    run.parameters().forEach(options::param);
    try {
      RunResult result = new Runner(options.build()).runSingle();
      System.err.printf(
          "%s %s, %d thread(s): %.1f ns%n",
          run.benchmark(),
          run.parameters().values(),
          run.threads(),
          result.getPrimaryResult().getScore() / run.operations());
      return result;
    } catch (RunnerException e) {
      throw new IllegalStateException(run + " failed", e);
    }
  }
}
