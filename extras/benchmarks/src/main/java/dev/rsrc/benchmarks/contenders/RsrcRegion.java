package dev.rsrc.benchmarks.contenders;

import dev.rsrc.Block;
import dev.rsrc.Region;

/** A region with a child for each request. */
final class RsrcRegion extends RsrcBlocks {
  private final Region root;

  RsrcRegion(Region root) {
    super(root);
    this.root = root;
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
