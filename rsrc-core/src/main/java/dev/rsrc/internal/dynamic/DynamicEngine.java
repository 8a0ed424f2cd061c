package dev.rsrc.internal.dynamic;

import static dev.rsrc.internal.tracking.Ledger.NONE;

import dev.rsrc.Block;
import dev.rsrc.internal.memory.BlockEngine;
import dev.rsrc.internal.memory.BlockHandle;
import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.tracking.Invariant;
import dev.rsrc.internal.tracking.Outcome;
import dev.rsrc.internal.tracking.Outcome.Refusal;
import dev.rsrc.internal.tracking.Request;
import dev.rsrc.internal.tracking.Stripe;
import dev.rsrc.internal.tracking.Tracker;
import org.jspecify.annotations.Nullable;

/**
 * A chunk for each block. The pool has one stripe, so whoever is inside it may check the limits and
 * account for a chunk. That does for plain heap memory, which needs no more than to be forgotten.
 */
final class DynamicEngine extends BlockEngine {
  /** A block is fetched before its limits are checked, so a refusal wastes up to this much. */
  private static final int LARGEST_ON_SPEC = 16 << 10;

  final DynamicStripe stripe;

  private final int blockSize;
  private final boolean isPlainHeap;

  /** From an order to the next delivery. If the JVM refuses, a free must then wake the request. */
  private boolean awaitsDelivery;

  /** What an order has just brought. It is taken or given back before the lock is released. */
  private @Nullable Chunk delivery;

  DynamicEngine(Tracker<Block> tracker, DynamicSettings settings, int blockSize) {
    super(tracker, settings);
    this.blockSize = blockSize;
    stripe = new DynamicStripe(tracker, store);
    isPlainHeap = onHeap && !wiped && guards == null;
  }

  /** Needs no lock: the memory for {@link #admit}, or null if the request needs the pool lock. */
  @Nullable Chunk fetchOnSpec(int size) {
    try {
      return isPlainHeap && size <= LARGEST_ON_SPEC ? store.fetchUncounted(size) : null;
    } catch (OutOfMemoryError e) {
      // The slow path meets it again, and knows how to report it.
      return null;
    }
  }

  /**
   * Inside the stripe: makes the chunk a live block if the limits allow. Returns its slot or NONE.
   */
  int admit(Chunk chunk, String name) {
    if (isAtMax() || !store.hasRoomFor(chunk.size())) {
      return NONE;
    }
    try {
      stripe.reserveRecord();
      store.add(chunk, added -> {});
    } catch (OutOfMemoryError e) {
      return NONE;
    }
    int slot = stripe.newRecord(chunk);
    stripe.open(slot, name, chunk.size());
    return slot;
  }

  @Override
  public int blockSize() {
    return blockSize;
  }

  @Override
  public int largestRequest() {
    return blockSize > 0 ? blockSize : super.largestRequest();
  }

  @Override
  public Block handle(Stripe only, int slot, long id, String name, int size) {
    return new BlockHandle(stripe, slot, id, name, size, stripe.chunkOf(slot), 0);
  }

  @Override
  protected String kind() {
    return "dynamic";
  }

  @Override
  protected Stripe newStripe() {
    return stripe;
  }

  @Override
  protected Outcome take(Request request) {
    Chunk chunk = delivery;
    if (request.isFresh() && chunk != null) {
      if (store.isOverLimit()) {
        return Refusal.atMaxBytes(tracker.maxBytes());
      }
      int slot = stripe.newRecord(chunk);
      delivery = null;
      awaitsDelivery = false;
      return request.grant(stripe, slot);
    }
    if (isAtMax()) {
      return Refusal.atMax(tracker.max());
    }
    int bytes = request.size + guardLength;
    Outcome outcome = store.order(bytes, bytes, 1, fetched -> delivery = fetched);
    awaitsDelivery |= outcome instanceof Outcome.Order;
    return outcome;
  }

  @Override
  protected void giveBack(Stripe only, int slot, boolean reusable) {
    stripe.keepLocal(slot);
  }

  @Override
  protected void recall() {
    // Nothing is cached.
  }

  @Override
  protected void shed() {
    Chunk unwanted = delivery;
    if (unwanted != null) {
      delivery = null;
      store.release(unwanted);
    }
  }

  @Override
  protected long trim() {
    if (stripe.active() == 0) {
      stripe.forgetRecords();
    }
    return 0;
  }

  @Override
  protected long free(long active) {
    return 0;
  }

  @Override
  protected long largestFreeBlock(long active) {
    return 0;
  }

  @Override
  protected long highWater() {
    return stripe.highWater;
  }

  @Override
  protected void resetPeaks() {
    stripe.highWater = stripe.active();
  }

  // The fast path changes the reserved bytes, which must agree with the other figures.
  @Override
  protected Runnable beforeMeasuring() {
    return () -> {};
  }

  @Override
  protected void verifyLayout() {
    Invariant.equal("chunks", store.all().count(), tracker.stripes.active());
  }

  @Override
  protected boolean keepsMemory() {
    return false;
  }

  @Override
  protected boolean needsPoolLock() {
    return !isPlainHeap || awaitsDelivery || super.needsPoolLock();
  }

  @Override
  protected boolean canUseManyStripes() {
    return false;
  }

  private boolean isAtMax() {
    long max = tracker.max();
    return max > 0 && stripe.active() + store.orders() >= max;
  }
}
