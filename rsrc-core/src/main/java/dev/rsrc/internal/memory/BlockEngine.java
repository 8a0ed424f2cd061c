package dev.rsrc.internal.memory;

import dev.rsrc.Block;
import dev.rsrc.internal.tracking.Engine;
import dev.rsrc.internal.tracking.Tracker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the engines of bytes share: chunks, alignment, zeroing, wiping and guards. */
public abstract class BlockEngine extends Engine<Block> {
  public final int alignment;
  protected final ChunkStore store;
  protected final boolean zeroed;
  protected final boolean wiped;
  protected final @Nullable Guards guards;
  protected final int guardLength;

  /** How many pools lie between this one and the JVM. */
  final int depth;

  protected final boolean onHeap;
  private final MemorySource source;

  protected BlockEngine(Tracker<Block> tracker, BlockSettings<?> settings) {
    super(tracker);
    alignment = settings.alignment;
    zeroed = settings.zeroed;
    wiped = settings.wiped;
    guards = settings.checked ? new Guards(wiped) : null;
    guardLength = settings.checked ? Guards.LENGTH : 0;
    depth = settings.depth();
    onHeap = settings.isOnHeap();
    source = settings.source(tracker.root::name);
    store = new ChunkStore(tracker, source, settings, guards);
  }

  /** Checks the engine's own invariants. */
  protected abstract void verifyLayout();

  /** The room that a block of this size takes. */
  public final int footprint(int size) {
    return Sizes.roundUp(size + guardLength, alignment);
  }

  /** The largest size that is not a bad argument. */
  public int largestRequest() {
    return Math.min(Sizes.MAX_BLOCK, sizeThatFits(source.largestSize()));
  }

  @Override
  public final @Nullable Tracker<?> source() {
    return source.tracker();
  }

  /** The largest block that this much room holds. */
  protected final int sizeThatFits(int room) {
    return Math.max(0, (room & -alignment) - guardLength);
  }

  /** Whether it holds memory beyond its live blocks. */
  protected boolean keepsMemory() {
    return true;
  }

  /** Whether a pool that is above a lowered maxBytes already has that much in use. */
  protected final boolean isUsedUpToMaxBytes(long moreBytes) {
    return store.isOverLimit() && tracker.stripes.activeBytes() + moreBytes > tracker.maxBytes();
  }

  @Override
  protected final boolean isGivingBack() {
    return store.isGivingBack();
  }

  @Override
  protected final long reservedBytes() {
    return store.reserved();
  }

  @Override
  protected boolean needsPoolLock() {
    return store.isOverLimit();
  }

  @Override
  protected final void verify(List<Damage> found) {
    store.verify();
    verifyLayout();
    if (guards != null) {
      guards.verify(found::add);
    }
  }

  @Override
  protected final boolean prepares() {
    return zeroed || guards != null;
  }

  @Override
  protected final boolean prepare(Block resource, boolean fresh, Consumer<Damage> found) {
    BlockHandle block = (BlockHandle) resource;
    if (guards != null
        && !guards.claim(block.chunk, block.offset, block.size(), block.owner(), found)) {
      return false;
    }
    if (zeroed) {
      block.chunk.zero(block.offset, block.size());
    }
    return true;
  }

  @Override
  protected final boolean retires() {
    return wiped || guards != null;
  }

  @Override
  protected final boolean retire(Block resource, Consumer<Damage> found) {
    BlockHandle block = (BlockHandle) resource;
    if (guards != null) {
      return guards.release(block.chunk, block.offset, block.name(), found);
    }
    if (wiped) {
      block.chunk.zero(block.offset, block.size());
    }
    return true;
  }

  /** Zeroes every chunk, and returns the damage that this would otherwise have hidden. */
  final List<Damage> wipe() {
    List<Damage> found = new ArrayList<>();
    store.all().forEach(chunk -> wipe(chunk, found::add));
    return found;
  }

  protected final void wipe(Chunk chunk, Consumer<Damage> found) {
    if (guards == null) {
      chunk.zero(0, chunk.size());
    } else {
      guards.wipe(chunk, found);
    }
  }
}
