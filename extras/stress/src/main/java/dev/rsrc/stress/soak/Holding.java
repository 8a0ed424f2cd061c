package dev.rsrc.stress.soak;

import dev.rsrc.Block;
import dev.rsrc.Lease;
import dev.rsrc.Resource;
import java.util.concurrent.ThreadLocalRandom;

/** A resource whose every byte follows from a random mark, so that any foreign write shows. */
record Holding(Resource resource, long mark) {
  static Holding fill(Resource resource) {
    Holding holding = new Holding(resource, ThreadLocalRandom.current().nextLong());
    if (resource instanceof Block block) {
      byte[] bytes = new byte[block.size()];
      for (int index = 0; index < bytes.length; index++) {
        bytes[index] = holding.byteAt(index);
      }
      block.putBytes(0, bytes);
    } else {
      holding.cell()[0] = holding.mark;
    }
    return holding;
  }

  void check() {
    if (resource instanceof Block block) {
      checkFirst(block.size());
    } else if (cell()[0] != mark) {
      throw corrupt();
    }
  }

  void checkFirst(int length) {
    byte[] bytes = new byte[length];
    ((Block) resource).getBytes(0, bytes);
    for (int index = 0; index < length; index++) {
      if (bytes[index] != byteAt(index)) {
        throw corrupt();
      }
    }
  }

  void free() {
    check();
    resource.close();
  }

  private byte byteAt(int index) {
    return (byte) ((mark >>> (Byte.SIZE * (index % Long.BYTES))) + index / Long.BYTES);
  }

  private long[] cell() {
    return (long[]) ((Lease<?>) resource).get();
  }

  private AssertionError corrupt() {
    return new AssertionError(
        "The contents of " + resource + " in " + resource.pool() + " changed.");
  }
}
