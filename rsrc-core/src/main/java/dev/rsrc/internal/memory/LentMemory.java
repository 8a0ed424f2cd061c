package dev.rsrc.internal.memory;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.FixedPool;
import dev.rsrc.internal.tracking.Tracker;
import java.nio.ByteBuffer;
import java.util.function.Supplier;

/** Blocks of another pool, held there under the name of the pool that borrows them. */
record LentMemory(TrackedBlockPool lender, int alignment, Supplier<String> borrower)
    implements MemorySource {
  static TrackedBlockPool requireOurs(BlockPool pool) {
    if (pool instanceof TrackedBlockPool ours) {
      return ours;
    }
    throw new IllegalArgumentException(
        "from(...) needs a pool that Pools built, but got a " + pool.getClass().getName());
  }

  @Override
  public Chunk fetch(int size) {
    BlockHandle block = (BlockHandle) lender.allocate(borrower.get(), size + padding());
    // A region may end before its borrower does, and must then leave this memory alone.
    Chunk pinned = block.chunk;
    if (!pinned.pin()) {
      throw block.usedAfterFree();
    }
    try {
      ByteBuffer whole = block.buffer().duplicate().clear();
      ByteBuffer aligned = whole.slice(CallersMemory.skip(whole, alignment), size);
      lender.tracker.loans.add(block.id());
      return new Chunk(aligned, block.size(), () -> giveBack(block, pinned));
    } catch (RuntimeException | Error e) {
      giveBack(block, pinned);
      throw e;
    }
  }

  @Override
  public int padding() {
    return Math.max(0, alignment - lender.blocks.alignment);
  }

  @Override
  public int onlySize() {
    return lender instanceof FixedPool ? largestSize() : 0;
  }

  @Override
  public int largestSize() {
    return Math.max(0, lender.blocks.largestRequest() - padding());
  }

  @Override
  public int sizeAfterRefusal(int refused) {
    long hole = lender.stats().largestFreeBlock() - padding();
    // Each step here is repeated by every pool beneath, so in a long chain there is only one.
    int step = lender.blocks.depth < 3 ? Math.max(1, refused / 8) : 1;
    return onlySize() > 0 ? 0 : (int) (hole > 0 && hole < refused ? hole : step);
  }

  @Override
  public Tracker<Block> tracker() {
    return lender.tracker;
  }

  private void giveBack(BlockHandle block, Chunk pinned) {
    lender.tracker.loans.remove(block.id());
    pinned.letGo();
    lender.tracker.releases.tryFree(block, true);
  }
}
