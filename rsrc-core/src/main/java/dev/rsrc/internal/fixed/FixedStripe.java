package dev.rsrc.internal.fixed;

import dev.rsrc.internal.tracking.CachingStripe;
import dev.rsrc.internal.tracking.Tracker;
import java.util.Arrays;

/** Adds to each record the number of its block. */
final class FixedStripe extends CachingStripe {
  int[] blocks = new int[FIRST_SLOT];

  FixedStripe(Tracker<?> tracker) {
    super(tracker);
  }

  @Override
  protected void resizeEngineArrays(int capacity) {
    blocks = published(Arrays.copyOf(blocks, capacity));
  }

  @Override
  protected void moveIn(int slot, CachingStripe from, int fromSlot) {
    blocks[slot] = ((FixedStripe) from).blocks[fromSlot];
  }
}
