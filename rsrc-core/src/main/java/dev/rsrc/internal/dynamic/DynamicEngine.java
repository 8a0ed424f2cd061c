package dev.rsrc.internal.dynamic;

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
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A chunk for each block. There is nothing to cache, so all happens under the pool lock. */
final class DynamicEngine extends BlockEngine {
  private final int blockSize;

  /** What an order has just brought. It is taken or given back before the lock is released. */
  private @Nullable Chunk delivery;

  private static final class Records extends Stripe {
    int[] chunks = new int[FIRST_SLOT];

    Records(Tracker<?> tracker) {
      super(tracker);
    }

    @Override
    protected void resizeEngineArrays(int capacity) {
      chunks = Arrays.copyOf(chunks, capacity);
    }

    @Override
    protected int takeLocal(int size) {
      return NONE;
    }

    @Override
    protected void keepLocal(int slot) {
      Invariant.check(false, "the stripe of a dynamic pool stays shut");
    }

    @Override
    protected boolean hasSpare() {
      return false;
    }
  }

  DynamicEngine(Tracker<Block> tracker, DynamicSettings settings, int blockSize) {
    super(tracker, settings);
    this.blockSize = blockSize;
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
  public Block handle(Stripe stripe, int slot, long id, String name, int size) {
    Chunk chunk = store.at(((Records) stripe).chunks[slot]);
    return new BlockHandle(stripe, slot, id, name, size, chunk, 0);
  }

  @Override
  protected String kind() {
    return "dynamic";
  }

  @Override
  protected Stripe newStripe() {
    return new Records(tracker);
  }

  @Override
  protected Outcome take(Request request) {
    Chunk chunk = delivery;
    if (request.isFresh() && chunk != null) {
      if (store.isOverLimit()) {
        return Refusal.atMaxBytes(tracker.maxBytes());
      }
      Records records = (Records) request.home();
      int slot = records.newRecord();
      records.chunks[slot] = chunk.index();
      delivery = null;
      return request.grant(records, slot);
    }
    if (tracker.max() > 0 && tracker.stripes.active() + store.orders() >= tracker.max()) {
      return Refusal.atMax(tracker.max());
    }
    int bytes = request.size + guardLength;
    return store.order(bytes, bytes, 1, fetched -> delivery = fetched);
  }

  @Override
  protected void giveBack(Stripe stripe, int slot, boolean reusable) {
    Chunk chunk = store.at(((Records) stripe).chunks[slot]);
    stripe.recycle(slot);
    store.release(chunk);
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
    tracker.stripes.all().stream().filter(s -> s.active() == 0).forEach(Stripe::forgetRecords);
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
  protected void verifyLayout() {
    Invariant.equal("chunks", store.all().count(), tracker.stripes.active());
  }

  @Override
  protected boolean keepsMemory() {
    return false;
  }

  @Override
  protected boolean needsPoolLock() {
    return true;
  }

  @Override
  protected boolean canUseManyStripes() {
    return false;
  }
}
