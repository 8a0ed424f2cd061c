package dev.rsrc.netty;

import io.netty.buffer.AbstractByteBufAllocatorTest;
import io.netty.buffer.AbstractByteBufTest;
import io.netty.buffer.AbstractCompositeByteBufTest;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.CompositeByteBuf;
import io.netty.buffer.SlicedByteBufTest;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/**
 * Runs the tests that Netty publishes for its own buffers and allocators on ours. An override
 * without {@code @Test} takes one out that cannot apply.
 */
class NettySuiteTest {
  private static final int FIRST_CHUNK = 64 << 10;

  private final List<RsrcByteBufAllocator> opened = new ArrayList<>();
  private final RsrcByteBufAllocator allocator = open();

  @AfterEach
  void close() {
    for (RsrcByteBufAllocator each : opened) {
      each.directPool().verify();
      each.heapPool().verify();
      // Some of Netty's tests do not release what they allocate.
      each.directPool().onMisuse(leak -> {});
      each.heapPool().onMisuse(leak -> {});
      each.close();
    }
  }

  private RsrcByteBufAllocator open() {
    RsrcByteBufAllocator another = new RsrcByteBufAllocator("suite");
    opened.add(another);
    return another;
  }

  @Nested
  class Direct extends AbstractByteBufTest {
    @Override
    protected ByteBuf newBuffer(int length, int maxCapacity) {
      return allocator.directBuffer(length, maxCapacity);
    }
  }

  @Nested
  class Heap extends AbstractByteBufTest {
    @Override
    protected ByteBuf newBuffer(int length, int maxCapacity) {
      return allocator.heapBuffer(length, maxCapacity);
    }
  }

  @Nested
  class Slice extends SlicedByteBufTest {
    @Override
    protected ByteBuf newSlice(ByteBuf nettys, int offset, int length) {
      ByteBuf ours = allocator.directBuffer(nettys.capacity());
      ours.setBytes(0, nettys, 0, nettys.capacity());
      nettys.release();
      return ours.slice(offset, length);
    }

    // These need a maximum capacity of their own choice, which no slice has.
    @Override
    public void testCapacityDecrease() {}

    @Override
    public void testCapacityEnforceMaxCapacity() {}

    @Override
    public void testCapacityIncrease() {}

    @Override
    public void testCapacityNegative() {}

    @Override
    public void testMaxFastWritableBytes() {}

    @Override
    public void testMaxFastWritableBytesTracksWrittenBytes() {}
  }

  @Nested
  class Composite extends AbstractCompositeByteBufTest {
    Composite() {
      super(ByteOrder.BIG_ENDIAN);
    }

    @Override
    protected CompositeByteBuf newCompositeBuffer() {
      return allocator.compositeHeapBuffer(Integer.MAX_VALUE);
    }

    @Override
    protected ByteBuf newBuffer(int length, int maxCapacity) {

      CompositeByteBuf whole = newCompositeBuffer();
      for (int left = length, size = 1; left > 0; left -= size, size += 2) {
        int part = Math.min(left, size);
        whole.addComponent(allocator.heapBuffer(part).writeZero(part));
      }
      return whole;
    }

    // As in Netty's tests of its own composite.
    @Test
    @Override
    public void testInternalNioBufferAfterRelease() {
      testInternalNioBufferAfterRelease0(UnsupportedOperationException.class);
    }

    // These need a maximum capacity or a single NIO buffer, which no composite has.
    @Override
    public void testCapacityDecrease() {}

    @Override
    public void testCapacityEnforceMaxCapacity() {}

    @Override
    public void testCapacityIncrease() {}

    @Override
    public void testCapacityNegative() {}

    @Override
    public void testMaxFastWritableBytes() {}

    @Override
    public void testMaxFastWritableBytesTracksWrittenBytes() {}

    @Override
    public void testNioBuffer1() {}

    @Override
    public void testToByteBuffer2() {}

    @Override
    public void testToByteBuffer3() {}
  }

  @Nested
  class Allocator extends AbstractByteBufAllocatorTest<RsrcByteBufAllocator> {
    @Override
    protected RsrcByteBufAllocator newAllocator(boolean preferDirect) {
      return open();
    }

    @Override
    protected RsrcByteBufAllocator newUnpooledAllocator() {
      return open();
    }

    @Override
    protected boolean isDirectExpected(boolean preferDirect) {
      return true;
    }

    @Override
    protected long expectedUsedMemory(RsrcByteBufAllocator ours, int capacity) {
      return FIRST_CHUNK;
    }

    @Override
    protected long expectedUsedMemoryAfterRelease(RsrcByteBufAllocator ours, int capacity) {
      return FIRST_CHUNK;
    }

    // It asks for Netty's own classes by name.
    @Override
    public void testUnsafeHeapBufferAndUnsafeDirectBuffer() {}
  }
}
