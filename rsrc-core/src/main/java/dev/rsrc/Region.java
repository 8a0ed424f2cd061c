package dev.rsrc;

/**
 * Blocks, child regions and cleanups that end together. Closing one of its blocks only ends the
 * tracking of that block; the memory comes back when the region ends.
 *
 * <p>A region's counts, limits and listings cover what its children hold, listed as {@code
 * child/name}. Only a root is in {@link Pools#all()} and has an MBean.
 */
public interface Region extends BlockPool {
  /**
   * Opens a region that ends with this one at the latest, and counts as one of its resources. It
   * reuses the root's chunks, starts with this region's sizes, and uses this region's helpers and
   * handlers until it is given its own.
   *
   * @throws PoolExhaustedException if this region is at its max
   * @throws IllegalStateException if this region is closed, or is already 1,000 levels deep
   */
  Region child(String name);

  /**
   * Has the cleanup run once when this region ends, while its blocks are still readable.
   *
   * @throws IllegalStateException if this region is closed
   */
  Attachment attach(String name, AutoCloseable cleanup);

  /**
   * Sets the sizes for requests from now on. One that does not fit the current chunk gets memory of
   * its own if it is above {@code bigBlockSize}, and else starts a new chunk.
   *
   * @param chunkSize 0 for the default: 8 KiB, or the block size of a fixed source pool
   * @param bigBlockSize 0 for the default: a quarter of the chunk size
   * @throws IllegalArgumentException if one is negative, or the second is above the first
   */
  void setSizes(int chunkSize, int bigBlockSize);

  /**
   * Ends everything in it as {@link #close()} does, but stays open and keeps its chunks for reuse.
   *
   * @throws IllegalStateException if it is closed
   */
  void reset();

  /**
   * Ends its children and cleanups, newest first and each once, and then its blocks. That is how
   * they are meant to end, so it is never a leak. A second call does nothing.
   *
   * <p>A cleanup that throws does not stop the rest. The first failure is thrown at the end with
   * the others suppressed; a checked exception is the cause of an {@link IllegalStateException}.
   */
  @Override
  void close();

  /** Sets up a root region. */
  interface Builder extends BlockPoolBuilder<Builder> {
    /** The sizes that it starts with; see {@link Region#setSizes}. */
    Builder sizes(int chunkSize, int bigBlockSize);

    /**
     * Takes its chunks from another pool, where they show as resources and count towards limits.
     */
    Builder from(BlockPool source);

    @Override
    Region build();
  }
}
