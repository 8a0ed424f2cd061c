package dev.rsrc.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes the events of one recording, in any order, and sorts them by pool. */
final class Tally {
  private static final long SHORT_RECORDING = 5 * Nanos.SECOND;

  private final long start;
  private final long end;
  private final Map<Long, PoolHistory> pools = new HashMap<>();
  private final Unmatched unmatched = new Unmatched();
  private final List<String> caveats = new ArrayList<>();
  private @Nullable PoolHistory lastPool;
  private long events;
  private long lostBytes;

  Tally(long start, long end) {
    this.start = start;
    this.end = end;
  }

  void addCaveat(String caveat) {
    caveats.add(caveat);
  }

  void add(EventView event) {
    switch (event.type()) {
      case "dev.rsrc.Allocate":
        poolOf(event).resources.allocated(event);
        break;
      case "dev.rsrc.Free":
        poolOf(event).resources.freed(event);
        break;
      case "dev.rsrc.Rename":
        poolOf(event).resources.renamed(event);
        break;
      case "dev.rsrc.LimitReached":
        poolOf(event).stretches.limitReached(event);
        break;
      case "dev.rsrc.OutOfMemory":
        poolOf(event).stretches.outOfMemory(event);
        break;
      case "dev.rsrc.Wait":
        poolOf(event).waited(event);
        break;
      case "dev.rsrc.Misuse":
        poolOf(event).misuses.add(event);
        break;
      case "dev.rsrc.PoolChange":
        poolOf(event).changed(event);
        break;
      case "dev.rsrc.PoolStatistics":
        poolOf(event).sampled(event);
        break;
      case "dev.rsrc.Holder":
        poolOf(event).snapshots.add(event);
        break;
      case "jdk.DataLoss":
        lostBytes += event.number("amount");
        break;
      default:
        break;
    }
  }

  private PoolHistory poolOf(EventView event) {
    events++;
    long id = event.number("poolId");
    int copy = event.copy();
    PoolHistory pool = lastPool;
    if (pool == null || pool.id != id || pool.copy != copy) {
      pool =
          pools.computeIfAbsent(
              id ^ ((long) copy << 48),
              key -> new PoolHistory(id, copy, event.text("pool"), start, end, unmatched));
      lastPool = pool;
    }
    return pool;
  }

  Report report() {
    List<PoolReport> reports = new ArrayList<>();
    for (PoolHistory pool : pools.values()) {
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
              + " jcmd PID JFR.start duration=60s filename=pools.jfr");
    } else if (end - start < SHORT_RECORDING) {
      caveats.add(
          "The recording lasts only "
              + Nanos.words(end - start)
              + ". A slow leak does not show in that time, and a cache that is still filling looks"
              + " like one.");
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
