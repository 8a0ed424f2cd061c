package dev.rsrc;

/**
 * The settings of every pool of bytes. By default memory is direct, aligned to 8 and not zeroed.
 *
 * @param <B> the builder's own type
 */
public interface BlockPoolBuilder<B extends BlockPoolBuilder<B>> extends PoolBuilder<B> {
  /** Limits the reserved bytes; 0 for no limit. See {@link BlockPool#setMaxBytes}. */
  B maxBytes(long bytes);

  /** Uses byte arrays. The JVM moves those, so their alignment cannot be above 8. */
  B onHeap();

  /**
   * Uses direct buffers. They count against {@code MaxDirectMemorySize}, and what the pool gives
   * back is released when the collector finds it.
   */
  B direct();

  /**
   * Uses shared {@code java.lang.foreign} arenas. What the pool gives back is released at once, and
   * a view of it then throws. The JVM neither limits nor counts this memory, so set {@link
   * #maxBytes}. Before Java 25, {@link #build()} throws {@link UnsupportedOperationException}.
   */
  B arenaBacked();

  /** Starts each block at a multiple of this power of two, from 1 to 4,096. */
  B alignment(int bytes);

  /** Zeroes each block before it is handed out, and the new part of one that grows. */
  B zeroed();

  /** Zeroes memory as soon as a block leaves it: on free, shrink, move and close. */
  B wiped();

  /**
   * Puts guard bytes behind each block and fills freed memory with a pattern. Damage is reported as
   * misuse at free, at reuse and in {@link Pool#verify()}, and the block is never handed out again.
   * This is for debugging: it costs time and room.
   */
  B checked();

  @Override
  BlockPool build();
}
