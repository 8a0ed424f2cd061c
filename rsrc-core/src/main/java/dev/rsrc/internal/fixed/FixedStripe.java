package dev.rsrc.internal.fixed;

import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.tracking.CachingStripe;
import dev.rsrc.internal.tracking.Tracker;
import java.util.Arrays;

/** Adds to each record the number of its block, and remembers where the latest block lies. */
final class FixedStripe extends CachingStripe {
  /** Where the block lies that {@link #locate} was last asked for. */
  Chunk chunk = Chunk.EMPTY;

  int offset;

  private final BlockReserve reserve;
  private int[] blocks = new int[FIRST_SLOT];
  private int located = NONE;

  FixedStripe(Tracker<?> tracker, BlockReserve reserve) {
    super(tracker);
    this.reserve = reserve;
  }

  int blockAt(int slot) {
    return blocks[slot];
  }

  void put(int slot, int block) {
    blocks[slot] = block;
    located = NONE;
  }

  /** Inside the stripe. Finding a block takes six loads, each of which waits for the one before. */
  void locate(int slot) {
    if (slot != located) {
      int block = blocks[slot];
      BlockReserve.Run run = reserve.runOf(block);
      if (chunk != run.chunk) {
        chunk = run.chunk;
      }
      offset = reserve.offsetOf(run, block);
      located = slot;
    }
  }

  /** Lets go of the chunk, which may be about to be given back. */
  void forgetLocation() {
    located = NONE;
    chunk = Chunk.EMPTY;
  }

  @Override
  protected void resizeEngineArrays(int capacity) {
    blocks = published(Arrays.copyOf(blocks, capacity));
  }

  @Override
  protected void moveIn(int slot, CachingStripe from, int fromSlot) {
    put(slot, ((FixedStripe) from).blocks[fromSlot]);
  }
}
