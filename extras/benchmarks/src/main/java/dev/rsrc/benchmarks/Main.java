package dev.rsrc.benchmarks;

import dev.rsrc.benchmarks.workloads.Trace;
import dev.rsrc.testing.ChildJvm;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command behind {@code extras/benchmarks/run}. */
@Command(
    name = "extras/benchmarks/run",
    description = "Measures rsrc beside its peers, and prints tables in Markdown.")
public final class Main implements Callable<Integer> {
  private static final int ITERATION_MILLIS = 50;

  private enum Part {
    RATIOS,
    PEERS,
    GROWTH,
    MEMORY,
    STARTUP
  }

  @Option(names = "--quick", description = "One round, and by default only the ratios.")
  private boolean quick;

  @Option(names = "--rounds", paramLabel = "N", description = "JVMs for each figure. Default: 5.")
  private int rounds = 5;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Replays this trace in place of the three built-in ones. May be repeated.")
  private List<String> traces = new ArrayList<>();

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  @SuppressWarnings("unused") // picocli reads it.
  private boolean help;

  @Parameters(paramLabel = "PART", description = "ratios, peers, growth, memory or startup.")
  private List<Part> parts = new ArrayList<>();

  private Main() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() {
    List<String> replayed = traces.isEmpty() ? Trace.BUILT_IN : traces;
    try {
      replayed.forEach(Trace::new);
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage());
      return 2;
    }
    if (rounds < 1) {
      System.err.println("--rounds must be at least 1, but is " + rounds);
      return 2;
    }
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    out.printf(
        "Java %s, %d cores%n%n", Runtime.version(), Runtime.getRuntime().availableProcessors());
    List<Part> byDefault = quick ? List.of(Part.RATIOS) : List.of(Part.values());
    for (Part part : parts.isEmpty() ? byDefault : parts) {
      out.println(
          switch (part) {
            case RATIOS -> inRounds(watch -> Ratios.measure(watch, replayed));
            case PEERS -> inRounds(watch -> Timings.ofAllContenders(watch, replayed));
            case GROWTH -> inRounds(Timings::ofGrowth);
            case MEMORY -> footprint(replayed);
            case STARTUP -> Startup.measure();
          });
    }
    return 0;
  }

  private Table inRounds(Function<Stopwatch, Table> part) {
    Stopwatch watch = new Stopwatch(ITERATION_MILLIS);
    Table soFar = part.apply(watch);
    for (int round = 1; round < (quick ? 1 : rounds); round++) {
      watch.nextRound();
      soFar = part.apply(watch);
    }
    return soFar;
  }

  private static String footprint(List<String> traces) {
    List<String> options = new ArrayList<>(Stopwatch.jvmOptions());
    options.addAll(List.of("-Djol.magicFieldOffset=true", "-Djol.skipHotspotSAAttach=true"));
    options.addAll(List.of("-Djol.skipDynamicAttach=true", "-Drsrc.jmx=false"));
    String output = ChildJvm.run(Footprint.class, options, traces.toArray(String[]::new));
    return output.substring(output.indexOf("### "));
  }
}
