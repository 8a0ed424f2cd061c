package dev.rsrc.netty;

import dev.rsrc.Block;
import dev.rsrc.MisuseException;
import dev.rsrc.Pools;
import dev.rsrc.VariablePool;
import io.netty.buffer.AbstractByteBufAllocator;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocatorMetric;
import io.netty.buffer.ByteBufAllocatorMetricProvider;
import io.netty.buffer.CompositeByteBuf;
import io.netty.util.ResourceLeakDetector;
import java.lang.System.Logger.Level;
import java.util.Objects;

/**
 * Gives Netty its buffers from two rsrc pools, where each is listed under the last handler that it
 * was passed to. Safe from any thread.
 *
 * <pre>{@code
 * bootstrap.childOption(ChannelOption.ALLOCATOR, new RsrcByteBufAllocator("http"));
 * }</pre>
 *
 * <p>A buffer is named {@code untouched} at first, and {@link ByteBuf#touch(Object)} renames it: to
 * the name of a handler's context, to a string, or to the class name of any other hint. A pipeline
 * makes that call unless Netty's leak detection was disabled when the pipeline was created.
 *
 * <p>A request or a growth that a pool refuses throws an {@link OutOfMemoryError} whose cause is
 * the {@link dev.rsrc.PoolExhaustedException}. Netty reports its own memory limit in that way, and
 * closes a connection that cannot get a buffer to read into.
 */
public final class RsrcByteBufAllocator extends AbstractByteBufAllocator
    implements ByteBufAllocatorMetricProvider, AutoCloseable {
  private final VariablePool directPool;
  private final VariablePool heapPool;

  /** Opens two pools without limits, named {@code name-direct} and {@code name-heap}. */
  public RsrcByteBufAllocator(String name) {
    super(true);
    Objects.requireNonNull(name, "name");
    directPool = Pools.variable(name + "-direct").direct().build();
    heapPool = Pools.variable(name + "-heap").onHeap().build();
    warnIfPipelinesAreSilent();
  }

  /**
   * Takes over two thread-safe pools, for settings such as {@code maxBytes} or {@code wiped()}. It
   * allocates and frees one byte in each, to learn what memory they have.
   *
   * @throws IllegalArgumentException if the first is on the heap or the second is not; both then
   *     stay open
   */
  public RsrcByteBufAllocator(VariablePool directPool, VariablePool heapPool) {
    super(true);
    this.directPool = requireMemory(directPool, true);
    this.heapPool = requireMemory(heapPool, false);
    warnIfPipelinesAreSilent();
  }

  /** The pool of the direct buffers, which are those that sockets use. */
  public VariablePool directPool() {
    return directPool;
  }

  /** The pool of the heap buffers. */
  public VariablePool heapPool() {
    return heapPool;
  }

  @Override
  protected ByteBuf newDirectBuffer(int initialCapacity, int maxCapacity) {
    return new BlockByteBuf(this, true, initialCapacity, maxCapacity);
  }

  @Override
  protected ByteBuf newHeapBuffer(int initialCapacity, int maxCapacity) {
    return new BlockByteBuf(this, false, initialCapacity, maxCapacity);
  }

  @Override
  public CompositeByteBuf compositeDirectBuffer(int maxNumComponents) {
    return new TouchingCompositeByteBuf(this, true, maxNumComponents);
  }

  @Override
  public CompositeByteBuf compositeHeapBuffer(int maxNumComponents) {
    return new TouchingCompositeByteBuf(this, false, maxNumComponents);
  }

  @Override
  public boolean isDirectBufferPooled() {
    return true;
  }

  /** The bytes that each pool has reserved, in use or not. */
  @Override
  public ByteBufAllocatorMetric metric() {
    return new ByteBufAllocatorMetric() {
      @Override
      public long usedHeapMemory() {
        return heapPool.stats().reservedBytes();
      }

      @Override
      public long usedDirectMemory() {
        return directPool.stats().reservedBytes();
      }
    };
  }

  /**
   * Closes both pools. Call it once the event loops have ended. Buffers that are still live stay
   * usable until they are released. A second call does nothing.
   *
   * @throws MisuseException of kind {@code LEAK}, naming the holders, if buffers are still live and
   *     their pool has no misuse handler
   */
  @Override
  public void close() {
    try (heapPool) {
      directPool.close();
    }
  }

  private static VariablePool requireMemory(VariablePool pool, boolean direct) {
    try (Block probe = pool.allocate("RsrcByteBufAllocator", 1)) {
      if (probe.buffer().isDirect() != direct) {
        throw new IllegalArgumentException(
            direct
                ? "The first pool is for direct buffers, but is on the heap. Build it with direct()."
                : "The second pool is for heap buffers, but is direct. Build it with onHeap().");
      }
    }
    return pool;
  }

  private static void warnIfPipelinesAreSilent() {
    if (!ResourceLeakDetector.isEnabled()) {
      System.getLogger(RsrcByteBufAllocator.class.getName())
          .log(
              Level.WARNING,
              "Netty's leak detection is disabled, so pipelines will not name buffers after their"
                  + " handlers. Set -Dio.netty.leakDetection.level=simple.");
    }
  }
}
