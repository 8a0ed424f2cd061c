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
  private static final long MANY_RECORDS = 100_000;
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
    if (isAffordable() && begin()) {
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

  // Only the first refusals wait for another thread's scan, since they have nothing to show.
  private boolean begin() {
    if (recent.isEmpty()) {
      scanning.lock();
      return true;
    }
    return scanning.tryLock();
  }

  private boolean isAffordable() {
    return paidUntil - System.nanoTime() < SAVINGS_NANOS;
  }

  private void scan() {
    long start = System.nanoTime();
    recent = Messages.largestHolders(Census.holders(tracker.root), 3);
    long records = RECORDS_AT_LEAST;
    for (Stripe stripe : tracker.stripes.all()) {
      records += stripe.slotLimit();
    }
    long now = System.nanoTime();
    // Many distinct names make a scan far dearer than its records say.
    long price =
        Math.max(records * NANOS_FOR_A_RECORD, records > MANY_RECORDS ? 20 * (now - start) : 0);
    paidUntil = (paidUntil - now > 0 ? paidUntil : now) + price;
  }
}
