package dev.rsrc.internal.variable;

import dev.rsrc.internal.memory.Sizes;
import dev.rsrc.internal.tracking.Invariant;
import dev.rsrc.internal.tracking.Stripe;
import dev.rsrc.internal.tracking.Tracker;
import java.util.Arrays;

/**
 * A stripe that cuts blocks from extents of chunks. Each record is also a node in the chain that
 * covers one extent, in the order of offsets and without gaps. No two holes are neighbours, and an
 * extent's first node stays its first.
 *
 * <p>Small blocks that are freed wait unmerged on lists of their exact length, since programs ask
 * for the same sizes again. They are merged before anyone is refused or told about holes.
 */
final class Heap extends Stripe {
  private static final int OFFSET = 0;
  private static final int LENGTH = 1;
  private static final int BEFORE = 2;
  private static final int AFTER = 3;
  private static final int CHUNK = 4;
  private static final int FIELDS = 5;
  private static final int HOLE = Integer.MIN_VALUE;

  private static final int QUICK_LISTS = 512;
  private static final int MAX_UNMERGED = 8192;

  final Holes holes;

  /**
   * How many blocks may be live here before the pool lock is needed. The quotas of all heaps add up
   * to no more than the high-water mark, so the fast path can pass neither that nor max.
   */
  long quota;

  long fewestHoles = Long.MAX_VALUE;

  private final boolean bounded;
  private final int guardLength;
  private final int alignment;
  private final int unitBits;
  private final int[] quickLists = new int[QUICK_LISTS];
  private int[] nodes = new int[FIELDS * FIRST_SLOT];
  private int unmerged;
  private long unmergedRoom;

  /**
   * Blocks that are reused in place pin freed ranges, which a tight pool with a bound can't afford.
   */
  private long leastFreeForUnmerged;

  /** The bytes of all its extents. */
  private long bytes;

  Heap(Tracker<?> tracker, int alignment, int guardLength, boolean bounded) {
    super(tracker);
    this.bounded = bounded;
    this.alignment = alignment;
    this.guardLength = guardLength;
    unitBits = Integer.numberOfTrailingZeros(alignment);
    holes = new Holes(this, alignment);
  }

  int offsetOf(int node) {
    return nodes[FIELDS * node + OFFSET];
  }

  int lengthOf(int node) {
    return nodes[FIELDS * node + LENGTH] & ~HOLE;
  }

  int chunkIndexOf(int node) {
    return nodes[FIELDS * node + CHUNK];
  }

  boolean isHole(int node) {
    return nodes[FIELDS * node + LENGTH] < 0;
  }

  boolean isWholeExtent(int node) {
    return isHole(node) && nodes[FIELDS * node + BEFORE] == NONE && after(node) == NONE;
  }

  /** Its holes, where each block that waits to be merged counts as one. */
  long holeCount() {
    return (long) holes.count() + unmerged;
  }

  long bytes() {
    return bytes;
  }

  /** Adds a range of a chunk as one hole, and returns the extent's first node. */
  int addExtent(int chunkIndex, int offset, int length) {
    holes.allow(length);
    int node = newRecord();
    describe(node, chunkIndex, offset, length | HOLE, NONE, NONE);
    holes.add(node, length);
    setBytes(bytes + length);
    return node;
  }

  /** Takes an extent that is one hole out of the heap. */
  void removeExtent(int node) {
    holes.remove(node, lengthOf(node));
    setBytes(bytes - lengthOf(node));
    recycle(node);
  }

  /** Inside the stripe: as {@link #openAny}, where only a block of the same size can be reused. */
  int openSized(String name, int size) {
    if (isFrontVacant()) {
      if (frontSize() == size) {
        noteHoles();
      } else {
        fileFront();
      }
    }
    return openAny(name, size);
  }

  /** Finds room of this aligned length in constant time. Returns its node or NONE. */
  int allocate(int length) {
    int list = length >>> unitBits;
    if (list < QUICK_LISTS) {
      int node = quickLists[list];
      if (node != NONE) {
        quickLists[list] = nextOf(node);
        unmerged--;
        unmergedRoom += length;
        return node;
      }
    }
    return OutOfLine.cutFromHoles(this, length);
  }

  /** As {@link #allocate}, but passes over the blocks that wait unmerged. */
  int cutFromHoles(int length) {
    return length == 0 ? newEmptyNode() : cut(holes.findQuickly(length), length);
  }

  /** As {@link #allocate}, but misses no hole. */
  int allocateThoroughly(int length) {
    int node = allocate(length);
    return node != NONE ? node : cut(holes.findThoroughly(length), length);
  }

  /** Makes a node a hole, merged with its neighbours, and returns that hole. */
  int free(int node) {
    int[] chain = nodes;
    int length = chain[FIELDS * node + LENGTH];
    if (length == 0) {
      recycle(node);
      return NONE;
    }
    length += absorbHoleAfter(node);
    int hole = node;
    int before = chain[FIELDS * node + BEFORE];
    if (isHole(before)) {
      holes.remove(before, lengthOf(before));
      length += lengthOf(before);
      unlink(node);
      hole = before;
    }
    chain[FIELDS * hole + LENGTH] = length | HOLE;
    holes.add(hole, length);
    return hole;
  }

  /** Merges the blocks that wait on the lists of exact lengths. */
  void merge() {
    for (int list = 1; unmerged > 0; list++) {
      while (quickLists[list] != NONE) {
        free(allocate(list << unitBits));
      }
    }
  }

  /** Whether a live node can have this length where it is. An empty one lies nowhere. */
  boolean canResize(int node, int length) {
    int current = lengthOf(node);
    if (length <= current) {
      return true;
    }
    if (current > 0 && room(node) < length && after(node) != NONE) {
      merge();
    }
    return current > 0 && room(node) >= length;
  }

  /** Gives a live node a length for which {@link #canResize} holds. */
  void resize(int node, int length) {
    // A block that shrinks to nothing keeps a unit, and with it its place in the chain.
    int kept = Math.max(length, Math.min(alignment, lengthOf(node)));
    if (kept != lengthOf(node)) {
      reserveRecord();
      split(node, lengthOf(node) + absorbHoleAfter(node), kept);
    }
  }

  /** Frees all of a taken node but the bytes between two offsets, and returns what has those. */
  int narrow(int node, int from, int to) {
    int skipped = (from - offsetOf(node)) & -alignment;
    int kept = Sizes.roundUp(to - offsetOf(node) - skipped, alignment);
    if (skipped == 0) {
      resize(node, kept);
      return node;
    }
    resize(node, skipped);
    int rest = cut(after(node), kept);
    free(node);
    return rest;
  }

  /** Checks one extent's chain, and returns how many of its bytes are holes. */
  long verifyExtent(int first, int length, int[] liveNodes) {
    long free = 0;
    long end = offsetOf(first);
    int before = NONE;
    for (int node = first; node != NONE; before = node, node = after(node)) {
      Invariant.check(nodes[FIELDS * node + BEFORE] == before, "a chain links both ways");
      Invariant.check(offsetOf(node) == end && lengthOf(node) > 0, "a chain has no gap or overlap");
      Invariant.check(!isHole(node) || !(isHole(before) || isLive(node)), "holes are merged");
      Invariant.check(!isLive(node) || sizeAt(node) <= lengthOf(node), "a block fits its node");
      end += lengthOf(node);
      free += isHole(node) ? lengthOf(node) : 0;
      liveNodes[0] += isLive(node) ? 1 : 0;
    }
    Invariant.equal("bytes of an extent", end - offsetOf(first), length);
    return free;
  }

  @Override
  protected int takeLocal(int size) {
    if (!hasSpare()) {
      return NONE;
    }
    int node;
    try {
      node = allocate((size + guardLength + alignment - 1) & -alignment);
    } catch (OutOfMemoryError e) {
      // The slow path meets it again, and knows how to report it.
      return NONE;
    }
    if (node != NONE) {
      noteHoles();
    }
    return node;
  }

  @Override
  protected void keepLocal(int node) {
    int length = nodes[FIELDS * node + LENGTH];
    int list = length >>> unitBits;
    if (list > 0
        && list < QUICK_LISTS
        && length <= unmergedRoom
        && unmerged < MAX_UNMERGED
        && holes.bytes() >= leastFreeForUnmerged) {
      link(node, quickLists[list]);
      quickLists[list] = node;
      unmerged++;
      unmergedRoom -= length;
    } else {
      OutOfLine.free(this, node);
    }
  }

  @Override
  protected boolean hasSpare() {
    return active() + (isFrontLive() ? 1 : 0) < quota;
  }

  @Override
  protected void resizeEngineArrays(int capacity) {
    nodes = published(Arrays.copyOf(nodes, FIELDS * capacity));
  }

  private void noteHoles() {
    if (holeCount() < fewestHoles) {
      fewestHoles = holeCount();
    }
  }

  private int cut(int hole, int length) {
    if (hole != NONE) {
      reserveRecord();
      int whole = lengthOf(hole);
      holes.remove(hole, whole);
      split(hole, whole, length);
    }
    return hole;
  }

  /** Gives a node the first bytes of what it spans, and makes the rest a hole. */
  private void split(int node, int whole, int length) {
    if (whole > length) {
      int rest = newRecord();
      int after = after(node);
      describe(
          rest, chunkIndexOf(node), offsetOf(node) + length, (whole - length) | HOLE, node, after);
      nodes[FIELDS * after + BEFORE] = rest;
      nodes[FIELDS * node + AFTER] = rest;
      holes.add(rest, whole - length);
    }
    nodes[FIELDS * node + LENGTH] = length;
  }

  private int absorbHoleAfter(int node) {
    int after = after(node);
    if (!isHole(after)) {
      return 0;
    }
    int length = lengthOf(after);
    holes.remove(after, length);
    unlink(after);
    return length;
  }

  // Node NONE is never a hole, and takes the writes to a neighbour that does not exist.
  private void unlink(int node) {
    int[] chain = nodes;
    int before = chain[FIELDS * node + BEFORE];
    int after = chain[FIELDS * node + AFTER];
    chain[FIELDS * before + AFTER] = after;
    chain[FIELDS * after + BEFORE] = before;
    recycle(node);
  }

  private int newEmptyNode() {
    int node = newRecord();
    describe(node, 0, 0, 0, NONE, NONE);
    return node;
  }

  private void describe(int node, int chunkIndex, int offset, int length, int before, int after) {
    int[] chain = nodes;
    int at = FIELDS * node;
    chain[at + OFFSET] = offset;
    chain[at + LENGTH] = length;
    chain[at + BEFORE] = before;
    chain[at + AFTER] = after;
    chain[at + CHUNK] = chunkIndex;
    link(node, NONE);
  }

  private int after(int node) {
    return nodes[FIELDS * node + AFTER];
  }

  private long room(int node) {
    return (long) lengthOf(node) + (isHole(after(node)) ? lengthOf(after(node)) : 0);
  }

  private void setBytes(long total) {
    // Unmerged blocks fragment the heap, so they may have only a share of it.
    int share = bounded ? 16 : 4;
    unmergedRoom += total / share - bytes / share;
    bytes = total;
    leastFreeForUnmerged = bounded ? total / 4 : 0;
  }
}
