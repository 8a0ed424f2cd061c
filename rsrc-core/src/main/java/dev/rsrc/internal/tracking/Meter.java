package dev.rsrc.internal.tracking;

import dev.rsrc.PoolStats;
import dev.rsrc.internal.report.Stats;
import java.util.concurrent.atomic.AtomicLong;

/** The counts of a pool that no stripe keeps, and the sums of those that they do. */
public final class Meter {
  /** The things that are counted when they go wrong. */
  public enum Incident {
    REFUSAL,
    OUT_OF_MEMORY,
    MISUSE
  }

  final AtomicLong refusals = new AtomicLong();
  final AtomicLong outOfMemory = new AtomicLong();
  final AtomicLong misuses = new AtomicLong();

  private final Tracker<?> tracker;
  private long highWater;
  private long lowWater = Long.MAX_VALUE;
  private long withdrawals;

  Meter(Tracker<?> tracker) {
    this.tracker = tracker;
  }

  /** Under the pool lock. */
  void noteAllocation() {
    long active = tracker.stripes.active();
    highWater = Math.max(highWater, active);
    lowWater = Math.min(lowWater, tracker.engine.free(active));
  }

  /** Under the pool lock. */
  void noteWithdrawal() {
    withdrawals++;
  }

  void resetPeaks() {
    tracker.lock.acquireAsObserver();
    try {
      tracker.engine.recall();
      tracker.engine.resetPeaks();
      highWater = tracker.stripes.active();
      lowWater = Long.MAX_VALUE;
    } finally {
      tracker.lock.release();
    }
  }

  PoolStats stats() {
    Runnable preparation = tracker.engine.beforeMeasuring();
    if (preparation == null) {
      return tracker.lock.glance(this::measure);
    }
    tracker.lock.acquireAsObserver();
    try {
      preparation.run();
      return measure();
    } finally {
      tracker.lock.release();
    }
  }

  private PoolStats measure() {
    Engine<?> engine = tracker.engine;
    long active = tracker.stripes.active();
    long free = engine.free(active);
    long lowest = Math.min(lowWater, engine.lowWater());
    return new Stats(
        active,
        free,
        tracker.max(),
        tracker.stripes.allocations() - withdrawals,
        Math.max(active, Math.max(highWater, engine.highWater())),
        lowest == Long.MAX_VALUE ? free : lowest,
        refusals.get(),
        outOfMemory.get(),
        misuses.get(),
        tracker.admission.waiting(),
        tracker.stripes.activeBytes(),
        engine.reservedBytes(),
        tracker.maxBytes(),
        engine.largestFreeBlock(active));
  }
}
