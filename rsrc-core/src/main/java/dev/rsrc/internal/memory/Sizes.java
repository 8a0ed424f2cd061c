package dev.rsrc.internal.memory;

/** The arithmetic and the bounds of block sizes. */
public final class Sizes {
  public static final int DEFAULT_ALIGNMENT = 8;
  public static final int MAX_ALIGNMENT = 4096;

  /** 2 GiB less 64 KiB, which leaves a buffer room for a guard and for padding. */
  public static final int MAX_BLOCK = 0x7fff_0000;

  /** The most that one buffer from the JVM holds, padding aside. */
  public static final int MAX_CHUNK = MAX_BLOCK + 2 * MAX_ALIGNMENT;

  private Sizes() {}

  public static int requireBlockSize(int blockSize) {
    if (blockSize < 1 || blockSize > MAX_BLOCK) {
      throw new IllegalArgumentException(
          "blockSize must be from 1 to " + MAX_BLOCK + ", but is " + blockSize);
    }
    return blockSize;
  }

  /** Rounds up to a multiple of a power of two. */
  public static int roundUp(int bytes, int alignment) {
    return (bytes + alignment - 1) & -alignment;
  }

  /** The room that blocks take at the default settings. */
  public static long bytesFor(int count, int blockSize) {
    requireCountAndSize(count, blockSize);
    return (long) count * roundUp(blockSize, DEFAULT_ALIGNMENT);
  }

  /** Refuses a number of blocks and a size that no pool can have. */
  public static void requireCountAndSize(int count, int blockSize) {
    if (count < 0 || blockSize < 1 || blockSize > MAX_BLOCK) {
      throw new IllegalArgumentException(
          count
              + " blocks of "
              + blockSize
              + " bytes cannot be had: the count must not be negative, and the size must be from 1 to "
              + MAX_BLOCK);
    }
  }
}
