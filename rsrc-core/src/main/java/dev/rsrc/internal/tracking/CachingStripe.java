package dev.rsrc.internal.tracking;

import java.util.List;
import java.util.function.IntConsumer;

/**
 * A stripe of interchangeable resources. A freed one stays with its record, on a stack.
 *
 * <p>The engine takes from its reserve only when no stripe has one cached. So every new peak
 * happens under the pool lock, and the fast path needs neither a limit check nor a shared counter.
 */
public abstract class CachingStripe extends Stripe {
  private int firstCached;

  protected CachingStripe(Tracker<?> tracker) {
    super(tracker);
  }

  /** Moves the resource of another stripe's record into a record of this one. */
  protected abstract void moveIn(int slot, CachingStripe from, int fromSlot);

  @Override
  protected final int takeLocal(int size) {
    int slot = firstCached;
    if (slot != NONE) {
      firstCached = nextOf(slot);
    }
    return slot;
  }

  @Override
  protected void keepLocal(int slot) {
    cache(slot);
  }

  @Override
  protected final boolean hasSpare() {
    return firstCached != NONE || isFrontVacant();
  }

  /**
   * Under the pool lock: takes a cached resource, moving a batch here from elsewhere if need be.
   */
  public final int takeCached(List<Stripe> all) {
    for (int index = 0; index < all.size() && !hasSpare(); index++) {
      stealFrom((CachingStripe) all.get(index));
    }
    return takeLocal(0);
  }

  /** Under the pool lock: shows each cached record and recycles it. */
  public final void drain(IntConsumer reserve) {
    while (hasSpare()) {
      reserve.accept(firstCached);
      recycle(takeLocal(0));
    }
  }

  /** Under the pool lock: shows each cached record, having checked it. */
  public final void verifyCached(IntConsumer visitor) {
    int count = 0;
    for (int slot = firstCached; slot != NONE; slot = nextOf(slot)) {
      Invariant.check(!isLive(slot) && ++count < slotLimit(), "cached records are not live");
      visitor.accept(slot);
    }
  }

  // Half, so that both keep going; of at most 128, so that the pool lock is soon released.
  private void stealFrom(CachingStripe victim) {
    int seen = 0;
    for (int slot = victim.firstCached; slot != NONE && seen < 128; slot = victim.nextOf(slot)) {
      seen++;
    }
    for (int wanted = (seen + 1) / 2; wanted > 0; wanted--) {
      int slot = newRecord();
      int stolen = victim.takeLocal(0);
      moveIn(slot, victim, stolen);
      victim.recycle(stolen);
      cache(slot);
    }
  }

  private void cache(int slot) {
    link(slot, firstCached);
    firstCached = slot;
  }
}
