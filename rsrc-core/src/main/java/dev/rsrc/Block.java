package dev.rsrc;

import java.nio.ByteBuffer;

/**
 * Pooled bytes. Like a {@link ByteBuffer}, a block is for one thread at a time.
 *
 * <p>The accessors are big-endian and ignore the position, limit and order of {@link #buffer()}.
 * They throw {@link IndexOutOfBoundsException} outside the block, and {@link MisuseException} once
 * it is freed, even if the pool has a misuse handler.
 */
public interface Block extends Resource {
  /** Its length in bytes, exactly as asked for. */
  int size();

  /**
   * A view of its bytes, the same on each call. At first the view is big-endian, at position 0, and
   * its limit and capacity are {@link #size()}.
   *
   * <p>A view cannot be revoked: using it after the block is freed touches the next owner's bytes.
   * {@link BlockPoolBuilder#checked()} helps to find such writes.
   */
  ByteBuffer buffer();

  /** Reads the byte at an index. */
  byte getByte(int index);

  /** Writes the byte at an index. */
  void putByte(int index, byte value);

  /** Reads the four bytes from an index on. */
  int getInt(int index);

  /** Writes the four bytes from an index on. */
  void putInt(int index, int value);

  /** Reads the eight bytes from an index on. */
  long getLong(int index);

  /** Writes the eight bytes from an index on. */
  void putLong(int index, long value);

  /** Fills the array with the bytes from an index on. */
  void getBytes(int index, byte[] destination);

  /** Writes the whole array from an index on. */
  void putBytes(int index, byte[] source);

  /**
   * A hex dump of the first 128 bytes at most, 16 to a line, that says how many it left out. Made
   * for {@code pool.onPrint(Block::toHex)}.
   */
  String toHex();
}
