package dev.rsrc.internal.dynamic;

import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.memory.ChunkStore;
import dev.rsrc.internal.tracking.Stripe;
import dev.rsrc.internal.tracking.Tracker;
import java.util.Arrays;

/** The one stripe of a dynamic pool, in which each record has a chunk of its own. */
final class DynamicStripe extends Stripe {
  long highWater;

  private final ChunkStore store;
  private int[] chunks = new int[FIRST_SLOT];

  DynamicStripe(Tracker<?> tracker, ChunkStore store) {
    super(tracker);
    this.store = store;
  }

  /** Takes a record for a chunk of the store. */
  int newRecord(Chunk chunk) {
    int slot = newRecord();
    chunks[slot] = chunk.index();
    highWater = Math.max(highWater, active() + 1);
    return slot;
  }

  Chunk chunkOf(int slot) {
    return store.at(chunks[slot]);
  }

  @Override
  protected void resizeEngineArrays(int capacity) {
    chunks = published(Arrays.copyOf(chunks, capacity));
  }

  // Nothing is ever free.
  @Override
  protected int takeLocal(int size) {
    return NONE;
  }

  @Override
  protected void keepLocal(int slot) {
    Chunk chunk = chunkOf(slot);
    recycle(slot);
    store.release(chunk);
  }

  @Override
  protected boolean hasSpare() {
    return false;
  }
}
