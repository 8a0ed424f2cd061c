package dev.rsrc.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Block;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Writes and reads whole blocks and buffers. */
public final class Bytes {
  private Bytes() {}

  public static byte[] bytesOf(int count, int value) {
    byte[] bytes = new byte[count];
    Arrays.fill(bytes, (byte) value);
    return bytes;
  }

  public static Block fill(Block block, int value) {
    block.putBytes(0, bytesOf(block.size(), value));
    return block;
  }

  public static byte[] contents(Block block) {
    byte[] bytes = new byte[block.size()];
    block.getBytes(0, bytes);
    return bytes;
  }

  /** From 0 to the capacity, whatever the position and the limit are. */
  public static byte[] contents(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.capacity()];
    buffer.duplicate().clear().get(bytes);
    return bytes;
  }

  public static void assertFilled(Block block, int value) {
    assertThat(Arrays.mismatch(contents(block), bytesOf(block.size(), value)))
        .as("the first byte of %s that is not %d", block, value)
        .isEqualTo(-1);
  }
}
