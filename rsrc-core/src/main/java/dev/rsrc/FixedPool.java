package dev.rsrc;

import dev.rsrc.internal.memory.Sizes;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Blocks of one size, kept on a free list. A smaller request takes a whole block. */
public interface FixedPool extends BlockPool {
  /**
   * How many aligned bytes hold exactly this many blocks at the default settings.
   *
   * @throws IllegalArgumentException if the count is negative or the block size is out of range
   */
  static long bytesFor(int count, int blockSize) {
    return Sizes.bytesFor(count, blockSize);
  }

  /** As {@link #allocate(String, int)}, with the pool's block size. */
  Block allocate(String name);

  /** As {@link #tryAllocate(String, int)}, with the pool's block size. */
  @Nullable Block tryAllocate(String name);

  /** As {@link #allocate(String, int, Duration)}, with the pool's block size. */
  Block allocate(String name, Duration timeout) throws InterruptedException;

  /** Sets up a fixed pool. */
  interface Builder extends BlockPoolBuilder<Builder> {
    /** How many blocks it has from the start. By default none. */
    Builder initial(int blocks);

    /**
     * How many blocks it adds when it runs out; 0 for a pool that does not grow. By default it
     * doubles, in steps of 64 KiB to 4 MiB.
     */
    Builder increment(int blocks);

    /** Lays the blocks out from the buffer's position to its limit. The pool does not grow. */
    Builder in(ByteBuffer memory);

    /**
     * Takes its chunks from another pool, where they show as resources and count towards limits.
     */
    Builder from(BlockPool source);

    @Override
    FixedPool build();
  }
}
