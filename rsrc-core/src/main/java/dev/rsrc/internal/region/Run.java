package dev.rsrc.internal.region;

import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.tracking.Stripe;
import dev.rsrc.internal.tracking.Tracker;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The front of a tree: the newest blocks, for as long as one region has cut them all in a row. They
 * are drafts, with a name, a size and a birth. Their ids and places follow from their order, so
 * these are written only if the run is filed. If its region ends first, it is dropped in one step.
 */
abstract class Run extends Stripe {
  /** Bounds the time for which filing keeps others out. */
  private static final int LONGEST = 1 << 14;

  private static final int MAX_CHUNKS = 32;

  private @Nullable Lot lot;
  private long endId;
  private long bytes;
  private int newest;
  private int oldest;

  /** The chunks that it has left behind, and how much of each is used. */
  private final int[] fullChunks = new int[MAX_CHUNKS];

  private final int[] fullLengths = new int[MAX_CHUNKS];
  private int full;

  Run(Tracker<?> tracker) {
    super(tracker);
  }

  /** Notes whose a record is, where its block lies, and which is the next older of that region. */
  abstract void place(int slot, Lot owner, int chunkIndex, int offset, int older);

  /** The room that a block of this size takes. */
  abstract int footprint(int size);

  /** Whether the run is this region's, and may have one more block. */
  final boolean continues(Lot next) {
    return lot == next && nextId() < endId;
  }

  /** Starts a run of up to this many blocks, where there is none. Its first block must follow. */
  final void start(Lot next, long most) {
    lot = next;
    endId = nextId() + Math.min(most, LONGEST);
    beginDrafts();
  }

  /** Adds a block at the end of the region's current chunk. There must be a spare record. */
  final int append(Lot owner, String name, int size, int length) {
    int slot = draft(name, size, newest);
    if (newest == NONE) {
      oldest = slot;
    }
    newest = slot;
    bytes += size;
    owner.used += length;
    return slot;
  }

  /** Has a region go on in a new chunk. */
  final void moveOn(Lot owner, Chunk chunk) {
    if (lot == owner && full < MAX_CHUNKS) {
      fullChunks[full] = owner.current.index();
      fullLengths[full++] = owner.used;
    } else {
      fileFront();
    }
    owner.current = chunk;
    owner.used = 0;
  }

  /** Counts the run in its region. If that is this one, which is ending, recycles its records. */
  final void dropOrFile(Lot ending) {
    if (lot == ending) {
      recycleLinked(newest, oldest);
      finish();
    } else {
      fileFront();
    }
  }

  @Override
  protected final void fileFront() {
    Lot owner = lot;
    if (owner == null) {
      return;
    }
    int chunk = owner.current.index();
    int offset = owner.used;
    long id = nextId();
    for (int slot = newest; slot != NONE; ) {
      if (offset == 0) {
        chunk = fullChunks[--full];
        offset = fullLengths[full];
      }
      offset -= footprint(sizeAt(slot));
      int older = nextOf(slot);
      place(slot, owner, chunk, offset, older == NONE ? owner.newestRecord : older);
      publish(slot, --id);
      slot = older;
    }
    owner.newestRecord = newest;
    finish();
  }

  private void finish() {
    Tree.count(Objects.requireNonNull(lot), endDrafts(), bytes);
    lot = null;
    newest = NONE;
    bytes = 0;
    full = 0;
  }
}
