package dev.rsrc.netty;

import io.netty.buffer.AbstractByteBufAllocator;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.CompositeByteBuf;
import io.netty.buffer.UnpooledHeapByteBuf;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.GatheringByteChannel;
import java.nio.channels.ScatteringByteChannel;

/** Answers every request with Netty's plainest buffer: a zeroed array of its own. */
final class PlainAllocator extends AbstractByteBufAllocator {
  /** Netty's lets a bad range reach NIO here, where its Javadoc promises an index exception. */
  private static final class PlainByteBuf extends UnpooledHeapByteBuf {
    PlainByteBuf(ByteBufAllocator allocator, int capacity, int maxCapacity) {
      super(allocator, capacity, maxCapacity);
    }

    @Override
    public int getBytes(int index, GatheringByteChannel channel, int length) throws IOException {
      checkIndex(index, length);
      return super.getBytes(index, channel, length);
    }

    @Override
    public int getBytes(int index, FileChannel channel, long position, int length)
        throws IOException {
      checkIndex(index, length);
      return super.getBytes(index, channel, position, length);
    }

    @Override
    public int setBytes(int index, ScatteringByteChannel channel, int length) throws IOException {
      checkIndex(index, length);
      return super.setBytes(index, channel, length);
    }

    @Override
    public int setBytes(int index, FileChannel channel, long position, int length)
        throws IOException {
      checkIndex(index, length);
      return super.setBytes(index, channel, position, length);
    }
  }

  @Override
  protected ByteBuf newHeapBuffer(int capacity, int maxCapacity) {
    return new PlainByteBuf(this, capacity, maxCapacity);
  }

  @Override
  protected ByteBuf newDirectBuffer(int capacity, int maxCapacity) {
    return newHeapBuffer(capacity, maxCapacity);
  }

  // Without the wrapper that Netty's leak detector puts around one in so many.
  @Override
  public CompositeByteBuf compositeHeapBuffer(int maxNumComponents) {
    return new CompositeByteBuf(this, false, maxNumComponents);
  }

  @Override
  public boolean isDirectBufferPooled() {
    return false;
  }
}
