package dev.rsrc.benchmarks.contenders;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;

/** Any of rsrc's pools of blocks. */
public class RsrcBlocks implements Contender {
  private final BlockPool pool;

  RsrcBlocks(BlockPool pool) {
    this.pool = pool;
  }

  public final BlockPool pool() {
    return pool;
  }

  @Override
  public final Object allocate(int size) {
    Block block = pool.allocate("rx", size);
    block.putByte(0, (byte) 1);
    return block;
  }

  @Override
  public final void free(Object buffer) {
    ((Block) buffer).close();
  }

  @Override
  public void pair() {
    try (Block block = pool.allocate("rx", BLOCK_SIZE)) {
      block.putByte(0, (byte) 1);
    }
  }

  @Override
  public final void pairThroughView(String firstName, String secondName) {
    try (Block block = pool.allocate(firstName, BLOCK_SIZE)) {
      block.buffer().put((byte) 1);
      block.rename(secondName);
    }
  }

  /** Throws if the workload has left a block live. */
  @Override
  public final void close() {
    pool.verify();
    pool.close();
  }
}
