package dev.rsrc.benchmarks;

import static dev.rsrc.benchmarks.contenders.Entrant.DYNAMIC;
import static dev.rsrc.benchmarks.contenders.Entrant.FIXED;
import static dev.rsrc.benchmarks.contenders.Entrant.NETTY_ADAPTIVE;
import static dev.rsrc.benchmarks.contenders.Entrant.NETTY_POOLED;
import static dev.rsrc.benchmarks.contenders.Entrant.OBJECTS;
import static dev.rsrc.benchmarks.contenders.Entrant.REGION;
import static dev.rsrc.benchmarks.contenders.Entrant.STORMPOT;
import static dev.rsrc.benchmarks.contenders.Entrant.VARIABLE;

import dev.rsrc.benchmarks.Stopwatch.Timing;
import dev.rsrc.benchmarks.contenders.Entrant;
import java.util.ArrayList;
import java.util.List;

/** rsrc against the peer that matters for each workload, and against its target. */
final class Ratios {
  private static final double NO_TARGET = 0;
  private static final String NETTY = "the faster Netty";

  private final Table table =
      new Table("Ratios", "Workload", "rsrc, ns", "Against", "ns", "Ratio", "Target", "Garbage, B");
  private final Stopwatch watch;

  private record Duel(Figure ours, Figure theirs) {}

  private Ratios(Stopwatch watch) {
    this.watch = watch;
  }

  static Table measure(Stopwatch watch, List<String> traces) {
    Ratios ratios = new Ratios(watch);
    ratios.fixed();
    ratios.objects();
    ratios.variable(traces);
    ratios.againstNetty("region: request", REGION, Runs.REQUEST, 3);
    ratios.whileWatched();
    return ratios.table;
  }

  static String verdict(double ratio, double target, boolean atLeast) {
    if (target == NO_TARGET) {
      return "";
    }
    boolean met = atLeast ? ratio >= target : ratio <= target;
    return (atLeast ? "≥ " : "≤ ") + target + (met ? ", met" : ", **missed**");
  }

  private void fixed() {
    againstNetty("fixed: pair", FIXED, Runs.PAIR, 2.5);
    againstNetty("fixed: pair, two threads", FIXED, Runs.TWO_THREADS, 2.5);
    againstNetty("fixed: batch", FIXED, Runs.BATCH, 1.5);
    againstNetty("fixed: hand-over", FIXED, Runs.HAND_OVER, 1);
    if (Runs.hasVirtualThreads()) {
      againstNetty("fixed: virtual threads", FIXED, Runs.VIRTUAL, 1);
    }
    againstNetty("fixed: pair through a view, renamed", FIXED, Runs.THROUGH_VIEW, NO_TARGET);
    againstNetty(
        "fixed: pair, all kinds in use", Runs.AMONG_ALL_KINDS.by(FIXED), Runs.PAIR, NO_TARGET);
    List<Timing> floor = watch.compare(Runs.PAIR.by(FIXED), Runs.FLOOR);
    faster("fixed: pair", floor.get(0), "two compare-and-sets", floor.get(1).time(), NO_TARGET);
  }

  private void objects() {
    if (STORMPOT.runsHere()) {
      againstStormpot("objects: pair", Runs.PAIR, 1);
      againstStormpot("objects: batch", Runs.BATCH, 2.5);
    }
  }

  private void variable(List<String> traces) {
    List<Figure> ours = new ArrayList<>();
    List<Figure> theirs = new ArrayList<>();
    for (String trace : traces) {
      Duel duel = againstNetty("variable: " + trace, VARIABLE, Runs.trace(trace), NO_TARGET);
      ours.add(duel.ours);
      theirs.add(duel.theirs);
    }
    Figure ourMean = Figure.geometricMean(ours);
    row("variable: traces, geometric mean", ourMean, NETTY, Figure.geometricMean(theirs), 1.25, "");
    Run alone = Runs.trace(traces.get(0)).by(VARIABLE);
    List<Timing> threads = watch.compare(alone.onTwoThreads().warmingSlowly(), alone);
    Figure together = threads.get(0).time().over(2);
    String workload = "variable: " + traces.get(0) + ", two threads";
    row(workload, together, "one thread", threads.get(1).time(), 1, "");
  }

  private void whileWatched() {
    List<Timing> recorded =
        watch.compare(
            Runs.RECORDED.by(FIXED),
            Runs.RECORDED.by(OBJECTS),
            Runs.RECORDED.by(VARIABLE),
            Runs.RECORDED.by(REGION),
            Runs.RECORDED_IN_CHILD,
            Runs.RECORDED.by(DYNAMIC),
            Runs.BARE_EVENTS);
    List<String> kinds =
        List.of("fixed", "objects", "variable", "region", "child region", "dynamic");
    for (int at = 0; at < kinds.size(); at++) {
      String workload = kinds.get(at) + ": pair while recording";
      costs(workload, recorded.get(at), "two bare events", recorded.get(kinds.size()), 1.3);
    }
    List<Timing> crowded =
        watch.compare(
            Runs.crowded("pairWhileListed", 100_000).by(FIXED),
            Runs.crowded("pair", 100_000).by(FIXED));
    costs("fixed: pair while listed", crowded.get(0), "not listed", crowded.get(1), 1.05);
  }

  private Duel againstNetty(String workload, Entrant ours, Run run, double target) {
    return againstNetty(workload, run.by(ours), run, target);
  }

  private Duel againstNetty(String workload, Run ours, Run theirs, double target) {
    List<Timing> all = watch.compare(ours, theirs.by(NETTY_ADAPTIVE), theirs.by(NETTY_POOLED));
    Figure adaptive = all.get(1).time();
    Figure pooled = all.get(2).time();
    Figure netty = adaptive.value() < pooled.value() ? adaptive : pooled;
    faster(workload, all.get(0), NETTY, netty, target);
    return new Duel(all.get(0).time(), netty);
  }

  private void againstStormpot(String workload, Run run, double target) {
    List<Timing> both = watch.compare(run.by(OBJECTS), run.by(STORMPOT));
    faster(workload, both.get(0), STORMPOT.label(), both.get(1).time(), target);
  }

  private void faster(String workload, Timing ours, String peer, Figure theirs, double target) {
    row(workload, ours.time(), peer, theirs, target, Math.round(ours.garbage()));
  }

  private void row(
      String workload, Figure ours, String peer, Figure theirs, double target, Object garbage) {
    Figure ratio = theirs.over(ours);
    String verdict = verdict(ratio.value(), target, true);
    table.row(workload, ours, peer, theirs, ratio.format(2) + " as fast", verdict, garbage);
  }

  private void costs(String workload, Timing ours, String peer, Timing theirs, double target) {
    Figure ratio = ours.time().over(theirs.time());
    table.row(
        workload,
        ours.time(),
        peer,
        theirs.time(),
        ratio.format(2) + " the time",
        verdict(ratio.value(), target, false),
        Math.round(ours.garbage()));
  }
}
