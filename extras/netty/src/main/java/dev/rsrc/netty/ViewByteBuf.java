package dev.rsrc.netty;

import io.netty.buffer.AbstractReferenceCountedByteBuf;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.GatheringByteChannel;
import java.nio.channels.ScatteringByteChannel;
import org.jspecify.annotations.Nullable;

/**
 * Netty's reads, writes and transfers on one NIO view, whose owner is the subclass.
 *
 * <p>The view's position and limit are never moved, so any number of threads may read at once, as
 * they do when duplicates of one buffer are written to many channels.
 */
abstract class ViewByteBuf extends AbstractReferenceCountedByteBuf {
  private static final ByteBuffer NO_BYTES = ByteBuffer.allocate(0);
  private static final int STREAM_STEP = 8192;

  private final boolean direct;
  private ByteBuffer view = NO_BYTES;
  private int capacity;
  private @Nullable ByteBuffer internalView;

  ViewByteBuf(boolean direct, int maxCapacity) {
    super(maxCapacity);
    this.direct = direct;
  }

  /** Goes over to a big-endian view whose limit is its capacity. */
  final void attach(ByteBuffer newView) {
    view = newView;
    capacity = newView.capacity();
    internalView = null;
  }

  /** Lets go of the bytes, so that not even an unchecked access reaches their next owner. */
  final void detach() {
    view = NO_BYTES;
    internalView = null;
  }

  @Override
  public final int capacity() {
    return capacity;
  }

  @Override
  @SuppressWarnings("deprecation") // Deprecated, but abstract.
  public final ByteOrder order() {
    return ByteOrder.BIG_ENDIAN;
  }

  @Override
  public final @Nullable ByteBuf unwrap() {
    return null;
  }

  @Override
  public final boolean isDirect() {
    return direct;
  }

  @Override
  public final boolean isContiguous() {
    return true;
  }

  @Override
  public final boolean hasArray() {
    return !direct;
  }

  @Override
  public final byte[] array() {
    ensureAccessible();
    return view.array();
  }

  @Override
  public final int arrayOffset() {
    ensureAccessible();
    return view.arrayOffset();
  }

  // The native transports and OpenSSL take the address from the NIO view instead.
  @Override
  public final boolean hasMemoryAddress() {
    return false;
  }

  @Override
  public final long memoryAddress() {
    throw new UnsupportedOperationException("rsrc hands out no addresses. Use nioBuffer().");
  }

  @Override
  public final int nioBufferCount() {
    return 1;
  }

  @Override
  public final ByteBuffer nioBuffer(int index, int length) {
    checkIndex(index, length);
    return view.slice(index, length);
  }

  @Override
  public final ByteBuffer[] nioBuffers(int index, int length) {
    return new ByteBuffer[] {nioBuffer(index, length)};
  }

  @Override
  public final ByteBuffer internalNioBuffer(int index, int length) {
    checkIndex(index, length);
    ByteBuffer internal = internalView;
    if (internal == null) {
      internal = view.duplicate();
      internalView = internal;
    }
    return internal.limit(index + length).position(index);
  }

  @Override
  public final ByteBuf copy(int index, int length) {
    checkIndex(index, length);
    ByteBuf copy =
        direct
            ? alloc().directBuffer(length, maxCapacity())
            : alloc().heapBuffer(length, maxCapacity());
    return copy.writeBytes(this, index, length);
  }

  @Override
  public final ByteBuf getBytes(int index, ByteBuf target, int targetIndex, int length) {
    checkDstIndex(index, length, targetIndex, target.capacity());
    if (target instanceof ViewByteBuf other) {
      other.ensureAccessible();
      other.view.put(targetIndex, view, index, length);
    } else if (target.hasArray()) {
      view.get(index, target.array(), target.arrayOffset() + targetIndex, length);
    } else {
      target.setBytes(targetIndex, view.slice(index, length));
    }
    return this;
  }

  @Override
  public final ByteBuf getBytes(int index, byte[] target, int targetIndex, int length) {
    checkDstIndex(index, length, targetIndex, target.length);
    view.get(index, target, targetIndex, length);
    return this;
  }

  @Override
  public final ByteBuf getBytes(int index, ByteBuffer target) {
    int length = target.remaining();
    checkIndex(index, length);
    target.put(target.position(), view, index, length).position(target.limit());
    return this;
  }

  @Override
  public final ByteBuf getBytes(int index, OutputStream out, int length) throws IOException {
    checkIndex(index, length);
    if (!direct) {
      out.write(view.array(), view.arrayOffset() + index, length);
      return this;
    }
    byte[] step = new byte[Math.min(length, STREAM_STEP)];
    for (int done = 0; done < length; done += step.length) {
      int count = Math.min(step.length, length - done);
      view.get(index + done, step, 0, count);
      out.write(step, 0, count);
    }
    return this;
  }

  @Override
  public final int getBytes(int index, GatheringByteChannel out, int length) throws IOException {
    ByteBuffer bytes = nioBuffer(index, length);
    return length == 0 ? 0 : out.write(bytes);
  }

  @Override
  public final int getBytes(int index, FileChannel out, long position, int length)
      throws IOException {
    ByteBuffer bytes = nioBuffer(index, length);
    return length == 0 ? 0 : out.write(bytes, position);
  }

  @Override
  public final ByteBuf setBytes(int index, ByteBuf source, int sourceIndex, int length) {
    checkSrcIndex(index, length, sourceIndex, source.capacity());
    if (source instanceof ViewByteBuf other) {
      other.ensureAccessible();
      view.put(index, other.view, sourceIndex, length);
    } else if (source.hasArray()) {
      view.put(index, source.array(), source.arrayOffset() + sourceIndex, length);
    } else {
      source.getBytes(sourceIndex, view.slice(index, length));
    }
    return this;
  }

  @Override
  public final ByteBuf setBytes(int index, byte[] source, int sourceIndex, int length) {
    checkSrcIndex(index, length, sourceIndex, source.length);
    view.put(index, source, sourceIndex, length);
    return this;
  }

  @Override
  public final ByteBuf setBytes(int index, ByteBuffer source) {
    int length = source.remaining();
    checkIndex(index, length);
    view.put(index, source, source.position(), length);
    source.position(source.limit());
    return this;
  }

  @Override
  public final int setBytes(int index, InputStream in, int length) throws IOException {
    checkIndex(index, length);
    if (!direct) {
      return in.read(view.array(), view.arrayOffset() + index, length);
    }
    byte[] bytes = new byte[length];
    int count = in.read(bytes, 0, length);
    if (count > 0) {
      view.put(index, bytes, 0, count);
    }
    return count;
  }

  @Override
  public final int setBytes(int index, ScatteringByteChannel in, int length) throws IOException {
    try {
      return in.read(nioBuffer(index, length));
    } catch (ClosedChannelException e) {
      return -1;
    }
  }

  @Override
  public final int setBytes(int index, FileChannel in, long position, int length)
      throws IOException {
    try {
      return in.read(nioBuffer(index, length), position);
    } catch (ClosedChannelException e) {
      return -1;
    }
  }

  @Override
  protected final byte _getByte(int index) {
    return view.get(index);
  }

  @Override
  protected final short _getShort(int index) {
    return view.getShort(index);
  }

  @Override
  protected final short _getShortLE(int index) {
    return Short.reverseBytes(view.getShort(index));
  }

  @Override
  protected final int _getUnsignedMedium(int index) {
    return (view.getShort(index) & 0xffff) << 8 | (view.get(index + 2) & 0xff);
  }

  @Override
  protected final int _getUnsignedMediumLE(int index) {
    return Integer.reverseBytes(_getUnsignedMedium(index)) >>> 8;
  }

  @Override
  protected final int _getInt(int index) {
    return view.getInt(index);
  }

  @Override
  protected final int _getIntLE(int index) {
    return Integer.reverseBytes(view.getInt(index));
  }

  @Override
  protected final long _getLong(int index) {
    return view.getLong(index);
  }

  @Override
  protected final long _getLongLE(int index) {
    return Long.reverseBytes(view.getLong(index));
  }

  @Override
  protected final void _setByte(int index, int value) {
    view.put(index, (byte) value);
  }

  @Override
  protected final void _setShort(int index, int value) {
    view.putShort(index, (short) value);
  }

  @Override
  protected final void _setShortLE(int index, int value) {
    view.putShort(index, Short.reverseBytes((short) value));
  }

  @Override
  protected final void _setMedium(int index, int value) {
    view.putShort(index, (short) (value >>> 8)).put(index + 2, (byte) value);
  }

  @Override
  protected final void _setMediumLE(int index, int value) {
    _setMedium(index, Integer.reverseBytes(value) >>> 8);
  }

  @Override
  protected final void _setInt(int index, int value) {
    view.putInt(index, value);
  }

  @Override
  protected final void _setIntLE(int index, int value) {
    view.putInt(index, Integer.reverseBytes(value));
  }

  @Override
  protected final void _setLong(int index, long value) {
    view.putLong(index, value);
  }

  @Override
  protected final void _setLongLE(int index, long value) {
    view.putLong(index, Long.reverseBytes(value));
  }
}
