package dev.rsrc.internal.memory;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One aligned piece of backing memory. Its buffer's position and limit never change. */
public final class Chunk {
  /** Where empty blocks lie. */
  public static final Chunk EMPTY = new Chunk(ByteBuffer.allocateDirect(0), 0, null);

  static final Chunk EMPTY_ON_HEAP = new Chunk(ByteBuffer.allocate(0), 0, null);

  private static final byte[] ZEROES = new byte[4096];

  final ByteBuffer bytes;

  /** What it counts against limits: its size and the padding that aligned it. */
  public final int reserved;

  int index;
  boolean wipesOnRelease;

  /** For an engine that keeps chunks on lists. */
  public @Nullable Chunk next;

  private final int size;
  private final @Nullable Runnable giveBack;

  /** Its pool, and whoever has pinned it. The last to let go gives the memory back. */
  private final AtomicInteger users = new AtomicInteger(1);

  // HotSpot inlines no access to a buffer while a type in one of its signatures is not loaded.
  static {
    String scope =
        Runtime.version().feature() < 19
            ? "jdk.internal.misc.ScopedMemoryAccess$Scope"
            : "jdk.internal.foreign.MemorySessionImpl";
    try {
      Class.forName(scope, false, null);
    } catch (ClassNotFoundException | SecurityException e) {
      // Only speed depends on it.
    }
  }

  Chunk(ByteBuffer bytes, int reserved, @Nullable Runnable giveBack) {
    this.bytes = bytes;
    size = bytes.capacity();
    this.reserved = reserved;
    this.giveBack = giveBack;
  }

  public int size() {
    return size;
  }

  /** Its place in its pool's {@link ChunkStore}. */
  public int index() {
    return index;
  }

  /** Keeps the memory from being reused or released until {@link #letGo}. False if too late. */
  public boolean pin() {
    return users.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  public boolean isPinned() {
    return users.get() > 1;
  }

  /** May run user code, so no lock may be held. */
  public void letGo() {
    if (users.decrementAndGet() == 0) {
      try {
        if (wipesOnRelease) {
          zero(0, size());
        }
      } finally {
        if (giveBack != null) {
          giveBack.run();
        }
      }
    }
  }

  public void zero(int offset, int length) {
    fill(offset, length, ZEROES);
  }

  /** Copies as if through a temporary buffer, so the two ranges may overlap. */
  public void copyFrom(int offset, Chunk source, int sourceOffset, int length) {
    bytes.put(offset, source.bytes, sourceOffset, length);
  }

  /** Whether there is more to do than to leave it to the collector. */
  boolean needsRelease() {
    return wipesOnRelease || giveBack != null;
  }

  void fill(int offset, int length, byte[] pattern) {
    for (int left = length; left > 0; left -= pattern.length) {
      bytes.put(offset + length - left, pattern, 0, Math.min(pattern.length, left));
    }
  }
}
