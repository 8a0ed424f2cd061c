package dev.rsrc.analysis;

import java.time.Instant;

/** A pool's figures at one moment. Immutable. */
public final class Sample {
  private final Instant time;
  private final long active;
  private final long free;
  private final long max;
  private final long activeBytes;
  private final long reservedBytes;
  private final long maxBytes;
  private final long waiting;
  private final long totalAllocations;
  private final long totalRefusals;

  Sample(
      Instant time,
      long active,
      long free,
      long max,
      long activeBytes,
      long reservedBytes,
      long maxBytes,
      long waiting,
      long totalAllocations,
      long totalRefusals) {
    this.time = time;
    this.active = active;
    this.free = free;
    this.max = max;
    this.activeBytes = activeBytes;
    this.reservedBytes = reservedBytes;
    this.maxBytes = maxBytes;
    this.waiting = waiting;
    this.totalAllocations = totalAllocations;
    this.totalRefusals = totalRefusals;
  }

  /** The moment. */
  public Instant time() {
    return time;
  }

  /** Resources that were live. */
  public long active() {
    return active;
  }

  /** Resources that were ready to be handed out. */
  public long free() {
    return free;
  }

  /** The limit on resources, or 0 for none. */
  public long max() {
    return max;
  }

  /** The sum of the sizes of the live blocks. */
  public long activeBytes() {
    return activeBytes;
  }

  /** The memory that the pool held. */
  public long reservedBytes() {
    return reservedBytes;
  }

  /** The limit on that memory, or 0 for none. */
  public long maxBytes() {
    return maxBytes;
  }

  /** Requests that were waiting. */
  public long waiting() {
    return waiting;
  }

  /** Allocations since the pool was built. */
  public long totalAllocations() {
    return totalAllocations;
  }

  /** Requests that had failed since the pool was built, for whatever reason. */
  public long totalRefusals() {
    return totalRefusals;
  }
}
