package dev.rsrc.internal.region;

import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.tracking.Ledger;
import org.jspecify.annotations.Nullable;

/** The memory, records and counts of one region. Guarded by the tree's stripe. */
final class Lot extends Entry {
  /** A region is still open while its cleanups run, so that they may use it. */
  enum State {
    OPEN,
    ENDING,
    SEALED,
    GONE
  }

  final Scope scope;
  final @Nullable Lot parent;
  final int depth;
  State state = State.OPEN;

  /** The record that stands for it in its parent, by which its blocks name it. NONE for a root. */
  int slot = Ledger.NONE;

  /** Who is closing it, once someone is. */
  @Nullable Ending ending;

  /** How many of its {@link Remains} have not been disposed of yet. */
  int remainsPending;

  int chunkSize;
  int bigBlockSize;
  Chunk current = Chunk.EMPTY;
  int used;

  @Nullable Chunk chunks;
  int newestRecord = Ledger.NONE;
  @Nullable Entry newestEntry;

  // Each of these covers its descendants too. But for reserved, a root's are the tracker's.
  // The peak is noted only as the count falls.
  long active;
  long activeBytes;
  long allocations;
  long highWater;
  long reserved;
  long max;
  long maxBytes;

  Lot(Scope scope, @Nullable Lot parent) {
    this.scope = scope;
    this.parent = parent;
    depth = parent == null ? 0 : parent.depth + 1;
  }

  /** What is left of the current chunk. A closed region has none. */
  int room() {
    return current.size() - used;
  }

  boolean takesRequests() {
    return state == State.OPEN || state == State.ENDING;
  }
}
