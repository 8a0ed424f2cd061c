package dev.rsrc.benchmarks;

import dev.rsrc.benchmarks.contenders.NettyThreads;
import dev.rsrc.benchmarks.workloads.Contest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.ListStatistics;
import org.openjdk.jmh.util.Statistics;

/**
 * Has JMH time each run once in each round, in a JVM of its own. Runs that are compared thus take
 * turns, and a machine whose speed drifts slows them alike.
 */
final class Stopwatch {
  private static final double CONFIDENCE = 0.95;

  private final Map<Run, List<RunResult>> results = new HashMap<>();
  private final int iterationMillis;
  private int round = 1;

  Stopwatch(int iterationMillis) {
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
                "-Dslf4j.internal.verbosity=ERROR",
                "-Djmh.executor=CUSTOM",
                "-Djmh.executor.class=" + NettyThreads.class.getName()));
    if (Runtime.version().feature() >= 23) {
      options.add("--sun-misc-unsafe-memory-access=allow");
    }
    return options;
  }

  /** Has each run timed once more when it is next asked for. */
  void nextRound() {
    round++;
  }

  /** Nanoseconds for one operation, as each of the threads sees it. */
  Figure time(Run run) {
    List<RunResult> rounds = resultsOf(run);
    // Iterations in one JVM are not independent, so they serve only where there is no other JVM.
    Statistics samples =
        rounds.size() == 1
            ? rounds.get(0).getPrimaryResult().getStatistics()
            : new ListStatistics(
                rounds.stream().mapToDouble(one -> one.getPrimaryResult().getScore()).toArray());
    double error = samples.getN() > 2 ? samples.getMeanErrorAt(CONFIDENCE) : Double.NaN;
    return new Figure(samples.getMean(), error).over(run.operations());
  }

  /** Bytes of garbage for one operation. */
  double garbage(Run run) {
    return resultsOf(run).stream()
            .map(result -> result.getSecondaryResults().get("gc.alloc.rate.norm"))
            .filter(Objects::nonNull)
            .mapToDouble(bytes -> bytes.getScore())
            .average()
            .orElse(Double.NaN)
        / run.operations();
  }

  private List<RunResult> resultsOf(Run run) {
    List<RunResult> rounds = results.computeIfAbsent(run, first -> new ArrayList<>());
    if (rounds.size() < round) {
      rounds.add(measure(run));
    }
    return rounds;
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
            .forks(1)
            .warmupIterations(run.seconds() ? 2 : 4)
            .warmupTime(iteration)
            .measurementIterations(run.seconds() ? 3 : 4)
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
