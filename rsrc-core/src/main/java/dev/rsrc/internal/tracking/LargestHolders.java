package dev.rsrc.internal.tracking;

import dev.rsrc.internal.report.Messages;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * The three largest holders in words, for refusals. It scans on a budget, so that single refusals
 * get a fresh answer and a storm of them shares a recent one.
 */
final class LargestHolders implements Supplier<String> {
  /**
   * A microsecond must pass for each record scanned, which keeps scans to a few percent of a core.
   */
  private static final long NANOS_FOR_A_RECORD = 1_000;

  private static final long RECORDS_AT_LEAST = 256;
  private static final long SAVINGS_NANOS = 100_000_000;

  private final Tracker<?> tracker;
  private final ReentrantLock scanning = new ReentrantLock();
  private volatile long paidUntil = System.nanoTime();
  private volatile String recent = "";

  LargestHolders(Tracker<?> tracker) {
    this.tracker = tracker;
  }

  @Override
  public String get() {
    if (isAffordable()) {
      scanning.lock();
      try {
        if (isAffordable()) {
          scan();
        }
      } finally {
        scanning.unlock();
      }
    }
    return recent;
  }

  private boolean isAffordable() {
    return paidUntil - System.nanoTime() < SAVINGS_NANOS;
  }

  private void scan() {
    recent = Messages.largestHolders(Census.holders(tracker.root), 3);
    long records = RECORDS_AT_LEAST;
    for (Stripe stripe : tracker.stripes.all()) {
      records += stripe.slotLimit();
    }
    long now = System.nanoTime();
    paidUntil = (paidUntil - now > 0 ? paidUntil : now) + records * NANOS_FOR_A_RECORD;
  }
}
