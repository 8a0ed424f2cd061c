package dev.rsrc.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;

/** Takes the events of one recording, in any order, and sorts them by pool. */
final class Tally {
  private static final String DATA_LOSS = "jdk.DataLoss";
  private static final long SHORT_RECORDING = 5 * Nanos.SECOND;

  private static final Map<String, BiConsumer<PoolHistory, EventView>> READERS =
      new HashMap<>(
          Map.of(
              "dev.rsrc.Allocate", (pool, event) -> pool.resources.allocated(event),
              "dev.rsrc.Free", (pool, event) -> pool.resources.freed(event),
              "dev.rsrc.Rename", (pool, event) -> pool.resources.renamed(event),
              "dev.rsrc.LimitReached", (pool, event) -> pool.stretches.limitReached(event),
              "dev.rsrc.OutOfMemory", (pool, event) -> pool.stretches.outOfMemory(event),
              "dev.rsrc.Wait", PoolHistory::waited,
              "dev.rsrc.Misuse", (pool, event) -> pool.misuses.add(event),
              "dev.rsrc.PoolChange", PoolHistory::changed,
              "dev.rsrc.PoolStatistics", PoolHistory::sampled,
              "dev.rsrc.Holder",
                  (pool, event) -> pool.stretches.listed(pool.snapshots.add(event))));

  private final long start;
  private final long end;
  private final Histories pools;
  private final List<String> caveats = new ArrayList<>();

  private long events;
  private long lostBytes;

  Tally(long start, long end) {
    this.start = start;
    this.end = end;
    this.pools = new Histories(start, end);
  }

  /** Whether events of this type make any difference. */
  static boolean needs(String type) {
    return READERS.containsKey(type) || type.equals(DATA_LOSS);
  }

  void addCaveat(String caveat) {
    caveats.add(caveat);
  }

  void add(EventView event) {
    BiConsumer<PoolHistory, EventView> reader = READERS.get(event.type());
    if (reader == null) {
      lostBytes += event.type().equals(DATA_LOSS) ? event.number("amount") : 0;
      return;
    }
    events++;
    PoolHistory pool = pools.of(event);
    if (pool != null) {
      boolean wasClosed = pool.closed();
      reader.accept(pool, event);
      if (pool.closed() && !wasClosed) {
        pools.closed(pool);
      }
    }
  }

  Report report() {
    List<PoolReport> reports = new ArrayList<>();
    for (PoolHistory pool : pools.all()) {
      reports.add(pool.report(lostBytes > 0));
    }
    reports.sort(
        Comparator.comparing((PoolReport pool) -> pool.leaks().isEmpty())
            .thenComparing(pool -> pool.exhaustions().isEmpty())
            .thenComparingInt(PoolReport::copy)
            .thenComparingLong(PoolReport::id));
    if (reports.isEmpty()) {
      caveats.add(
          "The recording has no rsrc events. They are written while a pool is open, unless the"
              + " recording's settings turn them off. Record a JVM that has an open pool, with:"
              + " jcmd PID JFR.start duration=60s filename=$PWD/pools.jfr");
    } else if (end - start < SHORT_RECORDING) {
      caveats.add(
          "The recording lasts only "
              + Nanos.words(end - start)
              + ". A slow leak does not show in that time, and a cache that is still filling looks"
              + " like one.");
    }
    if (pools.forgotten() > 0) {
      caveats.add(
          String.format(
              Locale.ROOT,
              "%,d pools that closed early are left out, of which %,d had leaks, refusals or misuse.",
              pools.forgotten(),
              pools.forgottenWithTrouble()));
    }
    if (lostBytes > 0) {
      caveats.add(
          "Flight Recorder lost "
              + lostBytes
              + " bytes of events, so a resource whose free is missing proves nothing. Record fewer"
              + " events, with the settings pools and sample.");
    }
    return new Report(Nanos.instant(start), Nanos.instant(end), events, reports, caveats);
  }
}
