package dev.rsrc.internal.region;

import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.tracking.Invariant;
import dev.rsrc.internal.tracking.Tracker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The one stripe of a root and all its descendants. Each block's record says which region has it,
 * and stays on that region's list, live or not, until the region ends.
 */
final class Tree extends Run {
  /** The chunk index in the record of a child. */
  static final int CHILD = -1;

  private static final int OWNER = 0;
  private static final int OLDER = 1;
  private static final int CHUNK = 2;
  private static final int OFFSET = 3;
  private static final int FIELDS = 4;

  final SpareChunks spares = new SpareChunks();

  /** The closes and resets that are under way, but for those that take the fast path. */
  final List<Ending> endings = new ArrayList<>();

  /** The root's peak as of the last time that a record ended. */
  long highWater;

  /** Regions by the slot of their own record. The root is at NONE. */
  private @Nullable Lot[] lots = new Lot[FIRST_SLOT];

  private int[] places = new int[FIELDS * FIRST_SLOT];

  private final RegionEngine engine;

  Tree(Tracker<?> tracker, RegionEngine engine) {
    super(tracker);
    this.engine = engine;
  }

  void setLot(int slot, @Nullable Lot lot) {
    lots[slot] = lot;
  }

  Lot lotAt(int slot) {
    return Objects.requireNonNull(lots[slot]);
  }

  /** The region that has this record. Without the lock it may be null, or another one by now. */
  @Nullable Lot ownerOrNull(int slot) {
    int[] known = places;
    @Nullable Lot[] regions = lots;
    if (FIELDS * slot >= known.length || slot >= regions.length) {
      return null;
    }
    // A child may outlive the record of its parent, if one of its cleanups closes that.
    Lot child = regions[slot];
    int owner = known[FIELDS * slot + OWNER];
    return child != null ? child.parent : owner < regions.length ? regions[owner] : null;
  }

  Lot ownerOf(int slot) {
    return Objects.requireNonNull(ownerOrNull(slot));
  }

  int olderOf(int slot) {
    return places[FIELDS * slot + OLDER];
  }

  int chunkIndexOf(int slot) {
    return places[FIELDS * slot + CHUNK];
  }

  int offsetOf(int slot) {
    return places[FIELDS * slot + OFFSET];
  }

  /** Takes a record for a block or a child, and counts it in the region and its ancestors. */
  int newRecord(Lot lot, int chunkIndex, int offset, int size) {
    int slot = newRecord();
    place(slot, lot, chunkIndex, offset, lot.newestRecord);
    if (chunkIndex != CHILD) {
      lot.newestRecord = slot;
    }
    count(lot, 1, size);
    return slot;
  }

  @Override
  void place(int slot, Lot owner, int chunkIndex, int offset, int older) {
    int[] known = places;
    int at = FIELDS * slot;
    known[at + OWNER] = owner.slot;
    known[at + OLDER] = older;
    known[at + CHUNK] = chunkIndex;
    known[at + OFFSET] = offset;
  }

  @Override
  int footprint(int size) {
    return engine.footprint(size);
  }

  /** Puts new records into the counts of a child and its ancestors below the root. */
  static void count(Lot lot, long records, long bytes) {
    for (Lot up = lot; up.parent != null; up = up.parent) {
      up.allocations += records;
      up.active += records;
      up.activeBytes += bytes;
    }
  }

  /** Recycles a region's list of records, be they live or not. The counts are the caller's. */
  void recycleAll(int newest) {
    for (int slot = newest; slot != NONE; slot = olderOf(slot)) {
      recycle(slot);
    }
  }

  /** Takes ended records out of the counts of a child and its ancestors below the root. */
  static void uncount(Lot lot, long records, long bytes) {
    for (Lot up = lot; up.parent != null; up = up.parent) {
      up.highWater = Math.max(up.highWater, up.active);
      up.active -= records;
      up.activeBytes -= bytes;
    }
  }

  /** Checks each child's counts against its own records and its children's counts. */
  void verifyChildren() {
    long[] records = new long[slotLimit()];
    long[] bytes = new long[slotLimit()];
    for (int slot = FIRST_SLOT; slot < slotLimit(); slot++) {
      if (isLive(slot)) {
        Lot child = lots[slot];
        int owner = ownerOf(slot).slot;
        records[owner] += child == null ? 1 : 1 + child.active;
        bytes[owner] += child == null ? sizeAt(slot) : child.activeBytes;
      }
    }
    for (int slot = FIRST_SLOT; slot < slotLimit(); slot++) {
      Lot child = lots[slot];
      if (child != null) {
        Invariant.equal("resources of a child", records[slot], child.active);
        Invariant.equal("bytes of a child", bytes[slot], child.activeBytes);
      }
    }
  }

  /** Gives a region a chunk until it ends. */
  static void assign(Lot lot, Chunk chunk) {
    chunk.next = lot.chunks;
    lot.chunks = chunk;
    countReserved(lot, chunk.size());
  }

  static void countReserved(Lot lot, long bytes) {
    for (Lot up = lot; up != null; up = up.parent) {
      up.reserved += bytes;
    }
  }

  // A region is named with each request, so the shared fast path has nothing to offer.
  @Override
  protected int takeLocal(int size) {
    return NONE;
  }

  @Override
  protected void keepLocal(int slot) {
    fileFront();
    highWater = Math.max(highWater, active() + 1);
    uncount(ownerOf(slot), 1, sizeAt(slot));
  }

  @Override
  protected boolean hasSpare() {
    return false;
  }

  @Override
  protected void resizeEngineArrays(int capacity) {
    lots = published(Arrays.copyOf(lots, capacity));
    places = published(Arrays.copyOf(places, FIELDS * capacity));
  }
}
