package dev.rsrc.internal.region;

import dev.rsrc.internal.memory.BlockHandle;
import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.tracking.TrackedPool;

/** A block that knows which region of the tree it came from. */
final class RegionBlock extends BlockHandle {
  /** Whether it stands for a child's record, and is only used to rename, announce and end that. */
  final boolean isChild;

  private final Scope scope;

  /** The handle of a child's record. */
  RegionBlock(Scope parent, int slot, String name) {
    super(parent.tree, slot, parent.tree.idAt(slot), name, 0, Chunk.EMPTY, 0);
    scope = parent;
    isChild = true;
  }

  RegionBlock(Scope scope, int slot, long id, String name, int size, Chunk chunk, int offset) {
    super(scope.tree, slot, id, name, size, chunk, offset);
    this.scope = scope;
    isChild = false;
  }

  @Override
  public TrackedPool<?> front() {
    return scope;
  }
}
