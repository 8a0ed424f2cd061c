package dev.rsrc.internal.dynamic;

import dev.rsrc.DynamicPool;
import dev.rsrc.internal.memory.BlockSettings;

/** Builds dynamic pools. */
public final class DynamicSettings extends BlockSettings<DynamicPool.Builder>
    implements DynamicPool.Builder {
  private final int blockSize;

  /** A block size of 0 stands for none. */
  public DynamicSettings(String name, int blockSize) {
    super(name, Memory.HEAP);
    this.blockSize = blockSize;
  }

  @Override
  public DynamicPool build() {
    validate();
    requireObtainable(blockSize, 0, "a block size of " + blockSize);
    DynamicBlockPool pool = new DynamicBlockPool(this, blockSize);
    pool.tracker.open(() -> {});
    return pool;
  }
}
