package dev.rsrc.internal.memory;

import dev.rsrc.PoolExhaustedException;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.internal.tracking.Clock;
import dev.rsrc.internal.tracking.Invariant;
import dev.rsrc.internal.tracking.Outcome;
import dev.rsrc.internal.tracking.Outcome.Refusal;
import dev.rsrc.internal.tracking.Tracker;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of one pool, and their account against maxBytes. Used under the pool lock, or inside
 * the one stripe of a dynamic pool.
 */
public final class ChunkStore {
  /**
   * How long it remembers that a large chunk was refused. Each refusal by the JVM takes a second.
   */
  private static final long CEILING_MILLIS = 10_000;

  private final Tracker<?> tracker;
  private final MemorySource source;
  private final boolean wiped;
  private final @Nullable Guards guards;
  private final BitSet taken = new BitSet();

  /** Index 0 is for empty blocks, which are on the heap or direct like the others. */
  private volatile Chunk[] table;

  private int lowestUnused = 1;
  private long reserved;
  private long onOrder;
  private int orders;
  private int returns;
  private int ceiling;
  private int ceilingSetAt;

  ChunkStore(
      Tracker<?> tracker, MemorySource source, BlockSettings<?> settings, @Nullable Guards guards) {
    table = new Chunk[] {settings.isOnHeap() ? Chunk.EMPTY_ON_HEAP : Chunk.EMPTY};
    this.tracker = tracker;
    this.source = source;
    this.wiped = settings.wiped;
    this.guards = guards;
  }

  /** Needs no lock for a chunk in which the caller has a live block. */
  public Chunk at(int index) {
    return table[index];
  }

  public long reserved() {
    return reserved;
  }

  /** How many chunks are being fetched. */
  public int orders() {
    return orders;
  }

  public boolean isOverLimit() {
    return tracker.maxBytes() > 0 && reserved > tracker.maxBytes();
  }

  /** The largest chunk that maxBytes allows for now. */
  public long room() {
    long maxBytes = tracker.maxBytes();
    return maxBytes == 0 ? Long.MAX_VALUE : maxBytes - reserved - onOrder - source.padding();
  }

  /** The size that each chunk has, or 0 if they may have any. */
  public int onlySize() {
    return source.onlySize();
  }

  /** Whether a chunk of at least this size is within maxBytes. */
  public boolean hasRoomFor(int least) {
    return room() >= Math.max(least, onlySize());
  }

  /**
   * Orders a chunk, or refuses at maxBytes.
   *
   * @param unit what a size between the least and the preferred one is a multiple of
   * @param install is given the chunk under the pool lock; if it throws, the chunk is given back
   */
  public Outcome order(int least, long preferred, int unit, Consumer<Chunk> install) {
    if (!hasRoomFor(least)) {
      return Refusal.atMaxBytes(tracker.maxBytes());
    }
    long size = Math.min(Math.min(preferred, room()), source.largestSize());
    if (ceiling > 0 && Clock.millisBetween(ceilingSetAt, Clock.now()) < CEILING_MILLIS) {
      size = Math.min(size, ceiling);
    }
    int wanted = onlySize() > 0 ? onlySize() : (int) Math.max(least, size - size % unit);
    return new ChunkOrder(least, wanted, unit, install);
  }

  /** Needs no lock: fetches a chunk that no limit has allowed yet, for {@link #add}. */
  public Chunk fetchUncounted(int size) {
    return source.fetch(size);
  }

  /** Takes a chunk in, and has the engine install it. */
  public void add(Chunk chunk, Consumer<Chunk> install) {
    int index = taken.nextClearBit(lowestUnused);
    if (index == table.length) {
      Chunk[] larger = Arrays.copyOf(table, 2 * index);
      Arrays.fill(larger, index, larger.length, Chunk.EMPTY);
      table = larger;
    }
    taken.set(index);
    chunk.index = index;
    try {
      install.accept(chunk);
    } catch (RuntimeException | Error e) {
      taken.clear(index);
      throw e;
    }
    lowestUnused = index + 1;
    chunk.wipesOnRelease = wiped;
    table[index] = chunk;
    account(chunk.reserved);
  }

  /** Gives a chunk back once the lock is released, and returns what it had reserved. */
  public long release(Chunk chunk) {
    chunk.next = null;
    table[chunk.index] = Chunk.EMPTY;
    taken.clear(chunk.index);
    lowestUnused = Math.min(lowestUnused, chunk.index);
    if (guards != null) {
      guards.forget(chunk);
    }
    account(-chunk.reserved);
    // A free must work on a full heap, so nothing is allocated unless there is more to do.
    if (source.tracker() != null) {
      tracker.lock.defer(() -> giveBackToSource(chunk));
      returns++;
    } else if (chunk.needsRelease()) {
      tracker.lock.defer(chunk::letGo);
    }
    return chunk.reserved;
  }

  public Stream<Chunk> all() {
    return taken.stream().mapToObj(this::at);
  }

  boolean isGivingBack() {
    return returns > 0;
  }

  void verify() {
    Invariant.equal("reserved bytes", all().mapToLong(chunk -> chunk.reserved).sum(), reserved);
  }

  private void giveBackToSource(Chunk chunk) {
    try {
      chunk.letGo();
    } finally {
      tracker.lock.acquireAsObserver();
      try {
        returns--;
        tracker.admission.roomMade();
      } finally {
        tracker.lock.release();
      }
    }
  }

  private void account(long change) {
    reserved += change;
    // In a pool without a free list, that would only repeat each allocation and free.
    if (tracker.engine instanceof BlockEngine blocks && blocks.keepsMemory()) {
      tracker.noteHoldings("bytes", reserved - change, reserved);
    }
  }

  private final class ChunkOrder implements Outcome.Order {
    private final int least;
    private final int wanted;
    private final int unit;
    private final Consumer<Chunk> install;
    private int size;
    private @Nullable Chunk fetched;

    ChunkOrder(int least, int wanted, int unit, Consumer<Chunk> install) {
      this.least = least;
      this.wanted = wanted;
      this.unit = unit;
      this.install = install;
      size = wanted;
    }

    @Override
    public String amount() {
      return wanted + " bytes";
    }

    @Override
    public void begin() {
      orders++;
      onOrder += (long) wanted + source.padding();
    }

    @Override
    public @Nullable Refusal fetch() {
      while (true) {
        try {
          fetched = source.fetch(size);
          return null;
        } catch (PoolExhaustedException e) {
          if (!askForLess()) {
            return new Refusal(e.reason(), e.reason() == Reason.LIMIT ? "source" : "", 0, e);
          }
        } catch (OutOfMemoryError e) {
          if (!askForLess()) {
            throw e;
          }
        }
      }
    }

    @Override
    public void finish() {
      orders--;
      onOrder -= (long) wanted + source.padding();
      if (size < wanted && source.tracker() == null) {
        ceiling = size;
        ceilingSetAt = Clock.now();
      }
      Chunk chunk = fetched;
      if (chunk == null) {
        return;
      }
      try {
        add(chunk, install);
      } catch (OutOfMemoryError e) {
        if (at(Math.min(chunk.index, table.length - 1)) != chunk) {
          tracker.lock.defer(chunk::letGo);
        }
        throw e;
      }
    }

    private boolean askForLess() {
      int smaller = size > least ? source.sizeAfterRefusal(size) : 0;
      if (smaller > 0) {
        size = Math.max(least, smaller - smaller % unit);
      }
      return smaller > 0;
    }
  }
}
