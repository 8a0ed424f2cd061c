package dev.rsrc.internal.region;

import dev.rsrc.internal.memory.BlockHandle;
import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.tracking.TrackedPool;

/** A block that knows which region of the tree it came from. */
final class RegionBlock extends BlockHandle {
  /** Whether it stands for a child's record, and is only used to rename, announce and end that. */
  final boolean isChild;

  private final Scope scope;

  RegionBlock(Scope scope, Tree tree, int slot, Chunk chunk, int offset, boolean isChild) {
    super(tree, slot, chunk, offset);
    this.scope = scope;
    this.isChild = isChild;
  }

  @Override
  public TrackedPool<?> front() {
    return scope;
  }
}
