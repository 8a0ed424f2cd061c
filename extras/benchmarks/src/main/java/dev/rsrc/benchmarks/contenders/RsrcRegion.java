package dev.rsrc.benchmarks.contenders;

import dev.rsrc.Block;
import dev.rsrc.Region;

/** A region with a child for each request. */
final class RsrcRegion extends RsrcBlocks {
  private static final int PAIRS_BETWEEN_RESETS = 1024;

  private final Region root;
  private int pairs;

  RsrcRegion(Region root) {
    super(root);
    this.root = root;
  }

  /** A region reuses no block before it ends, so its resets are part of the time. */
  @Override
  public void pair() {
    super.pair();
    if (++pairs % PAIRS_BETWEEN_RESETS == 0) {
      root.reset();
    }
  }

  @Override
  public void request(int[] sizes, Object[] held) {
    try (Region request = root.child("request")) {
      for (int size : sizes) {
        Block block = request.allocate("header", size);
        block.putByte(0, (byte) 1);
      }
    }
  }
}
