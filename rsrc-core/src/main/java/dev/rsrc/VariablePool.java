package dev.rsrc;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Blocks of any size, cut from chunks in constant time. Free neighbours are merged. */
public interface VariablePool extends BlockPool {
  /**
   * Changes a block's size, in place if it can and else by moving it. Id, name and contents are
   * kept. Use the returned block, and ask it for a new view: earlier views are stale. After a
   * failure the block is as it was.
   *
   * @throws PoolExhaustedException if there is no room
   * @throws MisuseException if the block is free or another pool's, even under a misuse handler
   */
  Block resize(Block block, int size);

  /**
   * As {@link #resize}, but returns null instead of moving the block.
   *
   * @throws MisuseException if the block is free or another pool's, even under a misuse handler
   */
  @Nullable Block tryResizeInPlace(Block block, int size);

  /**
   * Adds the buffer, from its position to its limit, to the pool's memory until the pool is closed.
   *
   * @throws IllegalArgumentException if it is read-only, too small or cannot be aligned, would pass
   *     {@code maxBytes}, or is known to overlap memory that the pool already has
   * @throws IllegalStateException if the pool is closed
   */
  void addMemory(ByteBuffer memory);

  /** Sets up a variable pool. */
  interface Builder extends BlockPoolBuilder<Builder> {
    /** Reserves this many bytes at once. The pool does not grow by itself. */
    Builder capacity(long bytes);

    /** As {@link #capacity}, with exactly the room for this many blocks of this size. */
    Builder capacityFor(int count, int blockSize);

    /** Uses the buffer from its position to its limit. The pool does not grow by itself. */
    Builder in(ByteBuffer memory);

    /**
     * Takes its chunks from another pool, where they show as resources and count towards limits.
     */
    Builder from(BlockPool source);

    @Override
    VariablePool build();
  }
}
