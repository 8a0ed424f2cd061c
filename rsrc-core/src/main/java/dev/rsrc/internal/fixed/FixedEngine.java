package dev.rsrc.internal.fixed;

import dev.rsrc.Block;
import dev.rsrc.internal.memory.BlockEngine;
import dev.rsrc.internal.memory.BlockHandle;
import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.tracking.Invariant;
import dev.rsrc.internal.tracking.Ledger;
import dev.rsrc.internal.tracking.Outcome;
import dev.rsrc.internal.tracking.Outcome.Refusal;
import dev.rsrc.internal.tracking.Request;
import dev.rsrc.internal.tracking.Stripe;
import dev.rsrc.internal.tracking.Tracker;
import java.util.BitSet;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Each block is in exactly one place: live in a record, cached in a stripe, or in the reserve.
 * Blocks beyond a lowered limit stay in the reserve, uncounted, until their whole chunk is idle.
 */
final class FixedEngine extends BlockEngine {
  private static final long SMALLEST_STEP = 64 << 10;
  private static final long LARGEST_STEP = 4 << 20;

  private final int blockSize;
  private final int stride;
  private final int increment;
  private final BlockReserve reserve;

  /** Whether a limit has changed or a slab has fallen idle since the last {@link #shed}. */
  private boolean mayHaveSurplus;

  FixedEngine(Tracker<Block> tracker, FixedSettings settings, int blockSize, int increment) {
    super(tracker, settings);
    this.blockSize = blockSize;
    this.increment = increment;
    stride = footprint(blockSize);
    reserve = new BlockReserve(stride);
  }

  /** Gives the pool its first blocks, before anyone else knows of it. */
  void fill(@Nullable Chunk given, int initial) {
    if (given != null) {
      store.add(given, reserve::add);
    }
    while (reserve.blocks() < initial) {
      long bytes = (initial - reserve.blocks()) * stride;
      tracker.fillFrom(store.order(stride, bytes, stride, reserve::add));
    }
  }

  @Override
  public int blockSize() {
    return blockSize;
  }

  @Override
  public int largestRequest() {
    return blockSize;
  }

  @Override
  public BlockHandle handle(Stripe stripe, int slot, long id, String name, int size) {
    int block = ((FixedStripe) stripe).blockAt(slot);
    BlockReserve.Run run = reserve.runOf(block);
    return new BlockHandle(stripe, slot, id, name, size, run.chunk, reserve.offsetOf(run, block));
  }

  @Override
  protected String kind() {
    return "fixed";
  }

  @Override
  protected Stripe newStripe() {
    return new FixedStripe(tracker, reserve);
  }

  @Override
  protected Outcome take(Request request) {
    if (store.isOverLimit() && tracker.stripes.active() >= tracker.maxBytes() / stride) {
      return Refusal.atMaxBytes(tracker.maxBytes());
    }
    FixedStripe home = (FixedStripe) request.home();
    int slot = home.takeCached(tracker.stripes.all());
    if (slot == Ledger.NONE) {
      if (reserve.held() == 0) {
        return grow(request);
      }
      slot = home.newRecord();
      home.put(slot, reserve.take());
    }
    return request.grant(home, slot);
  }

  @Override
  protected void giveBack(Stripe stripe, int slot, boolean reusable) {
    int block = ((FixedStripe) stripe).blockAt(slot);
    stripe.recycle(slot);
    boolean hadIdleSlab = reserve.hasIdleSlab();
    if (reusable) {
      reserve.put(block);
    } else {
      reserve.spoil(block);
      recall();
    }
    mayHaveSurplus |= hadIdleSlab || reserve.hasIdleSlab();
  }

  @Override
  protected void recall() {
    for (Stripe each : tracker.stripes.all()) {
      FixedStripe stripe = (FixedStripe) each;
      stripe.drain(slot -> reserve.put(stripe.blockAt(slot)));
    }
    mayHaveSurplus = true;
  }

  @Override
  protected void shed() {
    boolean over = increment != 0 && (store.isOverLimit() || isAboveMax(1));
    if (mayHaveSurplus && (over || tracker.isClosed())) {
      reserve.releaseIdle(slab -> isSurplus(slab) && release(slab));
    }
    mayHaveSurplus = false;
  }

  @Override
  protected long trim() {
    long before = store.reserved();
    if (increment != 0) {
      reserve.releaseIdle(this::release);
    }
    tracker.stripes.all().stream().filter(s -> s.active() == 0).forEach(Stripe::forgetRecords);
    return before - store.reserved();
  }

  @Override
  protected long free(long active) {
    long allowed = tracker.max() > 0 ? Math.min(tracker.max(), reserve.blocks()) : reserve.blocks();
    if (store.isOverLimit()) {
      allowed = Math.min(allowed, tracker.maxBytes() / stride);
    }
    return tracker.isClosed() ? 0 : Math.max(0, allowed - active);
  }

  @Override
  protected long largestFreeBlock(long active) {
    return free(active) > 0 ? blockSize : 0;
  }

  @Override
  protected void verifyLayout() {
    BitSet seen = reserve.verify();
    for (Stripe each : tracker.stripes.all()) {
      FixedStripe stripe = (FixedStripe) each;
      IntConsumer once =
          slot -> {
            Invariant.check(!seen.get(stripe.blockAt(slot)), "a block is in one place");
            seen.set(stripe.blockAt(slot));
          };
      stripe.verifyCached(once);
      for (int slot = 0; slot < stripe.slotLimit(); slot++) {
        if (stripe.isLive(slot)) {
          once.accept(slot);
        }
      }
    }
    Invariant.equal("blocks in all places", seen.cardinality(), reserve.blocks());
  }

  private Outcome grow(Request request) {
    if (increment == 0) {
      return Refusal.FULL;
    }
    if (store.orders() > 0 && request.isPatient()) {
      return Outcome.Signal.PENDING;
    }
    long bytes =
        increment == FixedSettings.DOUBLING
            ? Math.min(Math.max(store.reserved(), SMALLEST_STEP), LARGEST_STEP)
            : (long) increment * stride;
    if (tracker.max() > 0 && tracker.max() - reserve.blocks() < bytes / stride) {
      bytes = (tracker.max() - reserve.blocks()) * stride;
    }
    return store.order(stride, bytes, stride, this::install);
  }

  private void install(Chunk chunk) {
    reserve.add(chunk);
    mayHaveSurplus = true;
  }

  private boolean release(BlockReserve.Slab slab) {
    tracker.stripes.all().forEach(stripe -> ((FixedStripe) stripe).forgetLocation());
    store.release(slab.chunk);
    return true;
  }

  private boolean isSurplus(BlockReserve.Slab slab) {
    return tracker.isClosed() || store.isOverLimit() || isAboveMax(slab.blocks);
  }

  private boolean isAboveMax(int byAtLeast) {
    return tracker.max() > 0 && reserve.blocks() - byAtLeast >= tracker.max();
  }
}
