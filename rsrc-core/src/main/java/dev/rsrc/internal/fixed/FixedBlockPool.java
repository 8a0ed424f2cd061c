package dev.rsrc.internal.fixed;

import dev.rsrc.Block;
import dev.rsrc.FixedPool;
import dev.rsrc.internal.memory.BlockHandle;
import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.memory.TrackedBlockPool;
import dev.rsrc.internal.tracking.Engine;
import dev.rsrc.internal.tracking.Ledger;
import dev.rsrc.internal.tracking.Pass;
import dev.rsrc.internal.tracking.SlowPath;
import dev.rsrc.internal.tracking.Tracker;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A fixed pool as the application sees it. */
final class FixedBlockPool extends TrackedBlockPool implements FixedPool {
  final FixedEngine engine;
  private final int blockSize;

  FixedBlockPool(FixedSettings settings, Function<Tracker<Block>, Engine<Block>> engines) {
    super(settings, engines);
    engine = (FixedEngine) tracker.engine;
    blockSize = engine.blockSize();
  }

  @Override
  public Block allocate(String name) {
    return Objects.requireNonNull(take(Objects.requireNonNull(name, "name"), blockSize, false));
  }

  @Override
  public Block allocate(String name, int size) {
    check(name, size);
    return Objects.requireNonNull(take(name, size, false));
  }

  @Override
  public @Nullable Block tryAllocate(String name) {
    return tryAllocate(name, blockSize);
  }

  @Override
  public Block allocate(String name, Duration timeout) throws InterruptedException {
    return allocate(name, blockSize, timeout);
  }

  // The handle is made in one place, whichever path found the block, so that the compiler can keep
  // it out of the heap.
  @Override
  protected @Nullable Block take(String name, int size, boolean orNull) {
    if (!tracker.allocatesPlainly()) {
      return super.take(name, size, orNull);
    }
    FixedStripe stripe = (FixedStripe) stripes.home();
    int slot = Ledger.NONE;
    long id = 0;
    Chunk chunk = Chunk.EMPTY;
    int offset = 0;
    Pass pass = stripe.enter();
    if (pass != null) {
      try {
        id = stripe.nextId();
        slot = stripe.openAny(name, size);
        if (slot != Ledger.NONE) {
          stripe.locate(slot);
          chunk = stripe.chunk;
          offset = stripe.offset;
        }
      } finally {
        pass.exit();
      }
    }
    if (slot == Ledger.NONE) {
      BlockHandle claimed = (BlockHandle) SlowPath.claim(this, name, size, orNull);
      if (claimed == null) {
        return null;
      }
      stripe = (FixedStripe) claimed.stripe();
      id = claimed.id();
      slot = claimed.slot();
      chunk = claimed.chunk();
      offset = claimed.offset();
    }
    BlockHandle block;
    try {
      block = new BlockHandle(stripe, slot, id, name, size, chunk, offset);
    } catch (OutOfMemoryError e) {
      throw tracker.allocations.abandon(stripe, slot, id, e);
    }
    block.announce();
    return block;
  }
}
