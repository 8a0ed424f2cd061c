package dev.rsrc.analysis;

import java.time.Instant;
import java.util.List;

/** What one recording tells of its pools. Immutable. */
public final class Report {
  private final Instant start;
  private final Instant end;
  private final long events;
  private final List<PoolReport> pools;
  private final List<String> caveats;

  Report(Instant start, Instant end, long events, List<PoolReport> pools, List<String> caveats) {
    this.start = start;
    this.end = end;
    this.events = events;
    this.pools = List.copyOf(pools);
    this.caveats = List.copyOf(caveats);
  }

  /** When the recording began. */
  public Instant start() {
    return start;
  }

  /** When it ended. */
  public Instant end() {
    return end;
  }

  /** How many of rsrc's events it holds. */
  public long events() {
    return events;
  }

  /** Its pools: those with a suspected leak first, then those that ran out, then by id. */
  public List<PoolReport> pools() {
    return pools;
  }

  /** What the recording as a whole cannot tell, as sentences. */
  public List<String> caveats() {
    return caveats;
  }

  /** Whether any pool has a suspected leak. */
  public boolean hasLeak() {
    return pools.stream().anyMatch(pool -> !pool.leaks().isEmpty());
  }
}
