package dev.rsrc.internal.dynamic;

import dev.rsrc.Block;
import dev.rsrc.DynamicPool;
import dev.rsrc.internal.memory.BlockHandle;
import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.memory.TrackedBlockPool;
import dev.rsrc.internal.report.Text;
import dev.rsrc.internal.tracking.Ledger;
import dev.rsrc.internal.tracking.Pass;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A dynamic pool as the application sees it. */
final class DynamicBlockPool extends TrackedBlockPool implements DynamicPool {
  private final DynamicEngine engine;

  DynamicBlockPool(DynamicSettings settings, int blockSize) {
    super(settings, tracker -> new DynamicEngine(tracker, settings, blockSize));
    engine = (DynamicEngine) tracker.engine;
  }

  @Override
  public Block allocate(String name, int size) {
    check(name, size);
    return Objects.requireNonNull(take(name, size, false));
  }

  @Override
  public Block allocate(String name) {
    return allocate(name, blockSize());
  }

  @Override
  public @Nullable Block tryAllocate(String name) {
    return tryAllocate(name, blockSize());
  }

  @Override
  public Block allocate(String name, Duration timeout) throws InterruptedException {
    return allocate(name, blockSize(), timeout);
  }

  @Override
  protected @Nullable Block take(String name, int size, boolean orNull) {
    Chunk chunk = tracker.allocatesPlainly() ? engine.fetchOnSpec(size) : null;
    DynamicStripe stripe = engine.stripe;
    Pass pass = chunk == null ? null : stripe.enter();
    if (chunk == null || pass == null) {
      return super.take(name, size, orNull);
    }
    long id = stripe.nextId();
    int slot;
    try {
      slot = engine.admit(chunk, name);
    } finally {
      pass.exit();
    }
    if (slot == Ledger.NONE) {
      return super.take(name, size, orNull);
    }
    BlockHandle block;
    try {
      block = new BlockHandle(stripe, slot, id, name, size, chunk, 0);
    } catch (OutOfMemoryError e) {
      throw tracker.allocations.abandon(stripe, slot, id, e);
    }
    block.announce();
    return block;
  }

  private int blockSize() {
    int size = engine.blockSize();
    if (size == 0) {
      throw new IllegalStateException(
          "Pool " + Text.quote(name()) + " has no block size. Say the size in each request.");
    }
    return size;
  }
}
