package dev.rsrc.benchmarks;

import static dev.rsrc.benchmarks.contenders.Entrant.COMMONS_POOL;
import static dev.rsrc.benchmarks.contenders.Entrant.FIXED;
import static dev.rsrc.benchmarks.contenders.Entrant.NETTY_PARANOID;
import static dev.rsrc.benchmarks.contenders.Entrant.OBJECTS;
import static dev.rsrc.benchmarks.contenders.Entrant.REGION;
import static dev.rsrc.benchmarks.contenders.Entrant.STORMPOT;
import static dev.rsrc.benchmarks.contenders.Entrant.VARIABLE;

import dev.rsrc.benchmarks.contenders.Entrant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The tables of plain times: of every contender, and of rsrc's pools as they fill. */
final class Timings {
  private static final Set<Entrant> OF_ONE_SIZE = Set.of(FIXED, OBJECTS, STORMPOT, COMMONS_POOL);
  private static final List<Integer> LIVE = List.of(1_000, 100_000, 1_000_000);

  private Timings() {}

  static Table ofAllContenders(Stopwatch watch, List<String> traces) {
    List<Run> runs = new ArrayList<>(List.of(Runs.PAIR, Runs.TWO_THREADS, Runs.BATCH));
    List<String> columns = new ArrayList<>(List.of("", "pair", "pair, two threads", "batch"));
    traces.forEach(trace -> runs.add(Runs.trace(trace)));
    columns.addAll(traces);
    runs.add(Runs.REQUEST);
    columns.add("request");
    Table table = new Table("All contenders, ns", columns.toArray());
    for (Entrant entrant : Entrant.values()) {
      if (entrant.runsHere()) {
        List<Object> cells = new ArrayList<>(List.of(entrant.label()));
        runs.forEach(run -> cells.add(suits(entrant, run) ? watch.time(run.by(entrant)) : ""));
        table.row(cells.toArray());
      }
    }
    return table;
  }

  static Table ofGrowth(Stopwatch watch) {
    Table table = new Table("By live resources, ns", "", "1,000", "100,000", "1,000,000");
    for (Entrant entrant : List.of(FIXED, VARIABLE)) {
      for (String method : List.of("pair", "stats", "holders", "listing")) {
        List<Object> cells = new ArrayList<>(List.of(entrant.label() + ": " + method));
        LIVE.forEach(live -> cells.add(watch.time(Runs.crowded(method, live).by(entrant))));
        table.row(cells.toArray());
      }
    }
    return table;
  }

  private static boolean suits(Entrant entrant, Run run) {
    if (entrant == REGION) {
      return run.equals(Runs.REQUEST);
    }
    boolean oneSize = run.benchmark().startsWith("OneSize.");
    // Paranoid detection takes so long for a trace that an iteration would hold only one.
    return oneSize || !(OF_ONE_SIZE.contains(entrant) || entrant == NETTY_PARANOID);
  }
}
