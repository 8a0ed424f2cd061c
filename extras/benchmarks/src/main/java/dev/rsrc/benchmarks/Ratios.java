package dev.rsrc.benchmarks;

import static dev.rsrc.benchmarks.contenders.Entrant.FIXED;
import static dev.rsrc.benchmarks.contenders.Entrant.NETTY_ADAPTIVE;
import static dev.rsrc.benchmarks.contenders.Entrant.NETTY_POOLED;
import static dev.rsrc.benchmarks.contenders.Entrant.OBJECTS;
import static dev.rsrc.benchmarks.contenders.Entrant.REGION;
import static dev.rsrc.benchmarks.contenders.Entrant.STORMPOT;
import static dev.rsrc.benchmarks.contenders.Entrant.VARIABLE;

import dev.rsrc.benchmarks.contenders.Entrant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** rsrc against the peer that matters for each workload, and against its target. */
final class Ratios {
  private static final double NO_TARGET = 0;
  private static final String NETTY = "the faster Netty";

  private final Table table =
      new Table("Ratios", "Workload", "rsrc, ns", "Against", "ns", "Ratio", "Target", "Garbage, B");
  private final Stopwatch watch;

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
    Run mixed = Runs.AMONG_ALL_KINDS.by(FIXED);
    faster("fixed: pair, all kinds in use", mixed, NETTY, netty(Runs.PAIR), NO_TARGET);
    Figure floor = watch.time(Runs.FLOOR);
    faster("fixed: pair", Runs.PAIR.by(FIXED), "two compare-and-sets", floor, NO_TARGET);
  }

  private void objects() {
    if (STORMPOT.runsHere()) {
      Figure pair = watch.time(Runs.PAIR.by(STORMPOT));
      faster("objects: pair", Runs.PAIR.by(OBJECTS), STORMPOT.label(), pair, 1);
      Figure batch = watch.time(Runs.BATCH.by(STORMPOT));
      faster("objects: batch", Runs.BATCH.by(OBJECTS), STORMPOT.label(), batch, 2.5);
    }
  }

  private void variable(List<String> traces) {
    List<Figure> ours = new ArrayList<>();
    List<Figure> theirs = new ArrayList<>();
    for (String trace : traces) {
      Run run = Runs.trace(trace);
      againstNetty("variable: " + trace, VARIABLE, run, NO_TARGET);
      ours.add(watch.time(run.by(VARIABLE)));
      theirs.add(netty(run));
    }
    Figure ourMean = Figure.geometricMean(ours);
    row("variable: traces, geometric mean", ourMean, NETTY, Figure.geometricMean(theirs), 1.25, "");
    Figure together = watch.time(Runs.trace(traces.get(0)).by(VARIABLE).onTwoThreads()).over(2);
    row("variable: " + traces.get(0) + ", two threads", together, "one thread", ours.get(0), 1, "");
  }

  private void whileWatched() {
    for (Entrant kind : List.of(FIXED, OBJECTS, VARIABLE)) {
      String workload = kind.name().toLowerCase(Locale.ROOT) + ": pair while recording";
      costs(workload, Runs.RECORDED.by(kind), "two bare events", Runs.BARE_EVENTS, 1.3);
    }
    Run listed = Runs.crowded("pairWhileListed", 100_000).by(FIXED).inWholeSeconds();
    Run alone = Runs.crowded("pair", 100_000).by(FIXED).inWholeSeconds();
    costs("fixed: pair while listed", listed, "not listed", alone, 1.05);
  }

  private Figure netty(Run run) {
    Figure adaptive = watch.time(run.by(NETTY_ADAPTIVE));
    Figure pooled = watch.time(run.by(NETTY_POOLED));
    return adaptive.value() < pooled.value() ? adaptive : pooled;
  }

  private void againstNetty(String workload, Entrant ours, Run run, double target) {
    faster(workload, run.by(ours), NETTY, netty(run), target);
  }

  private void faster(String workload, Run ours, String peer, Figure theirs, double target) {
    row(workload, watch.time(ours), peer, theirs, target, garbage(ours));
  }

  private void row(
      String workload, Figure ours, String peer, Figure theirs, double target, String garbage) {
    Figure ratio = theirs.over(ours);
    String verdict = verdict(ratio.value(), target, true);
    table.row(workload, ours, peer, theirs, ratio.format(2) + " as fast", verdict, garbage);
  }

  private void costs(String workload, Run ours, String peer, Run theirs, double target) {
    Figure ratio = watch.time(ours).over(watch.time(theirs));
    table.row(
        workload,
        watch.time(ours),
        peer,
        watch.time(theirs),
        ratio.format(2) + " the time",
        verdict(ratio.value(), target, false),
        garbage(ours));
  }

  private String garbage(Run run) {
    return Long.toString(Math.round(watch.garbage(run)));
  }
}
