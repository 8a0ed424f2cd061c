package dev.rsrc.analysis;

import java.time.Duration;

/** A distribution of times. Percentiles are good to 2%; all are zero if the count is. Immutable. */
public final class Durations {
  private final long count;
  private final Duration p50;
  private final Duration p90;
  private final Duration p99;
  private final Duration max;

  Durations(long count, Duration p50, Duration p90, Duration p99, Duration max) {
    this.count = count;
    this.p50 = p50;
    this.p90 = p90;
    this.p99 = p99;
    this.max = max;
  }

  /** How many times were measured. */
  public long count() {
    return count;
  }

  /** The median. */
  public Duration p50() {
    return p50;
  }

  /** The 90th percentile. */
  public Duration p90() {
    return p90;
  }

  /** The 99th percentile. */
  public Duration p99() {
    return p99;
  }

  /** The longest. */
  public Duration max() {
    return max;
  }
}
