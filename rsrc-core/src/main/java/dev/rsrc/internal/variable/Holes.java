package dev.rsrc.internal.variable;

import static dev.rsrc.internal.tracking.Ledger.NONE;

import dev.rsrc.internal.tracking.Invariant;
import java.util.Arrays;

/**
 * The free ranges of a heap, on lists by size: 32 classes for each power of two, with a bit for
 * each list that is not empty. A hole's neighbours on its list are kept in its ledger note.
 */
final class Holes {
  private static final int CLASS_BITS = 5;
  private static final int CLASSES_IN_A_LEVEL = 1 << CLASS_BITS;

  private final Heap heap;
  private final int unitBits;
  private final int[] classBits = new int[Integer.SIZE];
  private int levelBits;
  private int[] firsts = new int[0];

  /** For each class, no hole on its list is longer. That spares most searches through a list. */
  private int[] bounds = new int[0];

  private int count;
  private long bytes;

  Holes(Heap heap, int alignment) {
    this.heap = heap;
    unitBits = Integer.numberOfTrailingZeros(alignment);
  }

  int count() {
    return count;
  }

  long bytes() {
    return bytes;
  }

  /** Makes the lists for holes of up to this length. */
  void allow(int length) {
    int classes = classOf(length) + 1;
    if (classes > firsts.length) {
      bounds = Arrays.copyOf(bounds, classes);
      firsts = Arrays.copyOf(firsts, classes);
    }
  }

  void add(int node, int length) {
    int sizeClass = classOf(length);
    int first = firsts[sizeClass];
    setNeighbours(node, NONE, first);
    if (first == NONE) {
      classBits[sizeClass >>> CLASS_BITS] |= 1 << sizeClass;
      levelBits |= 1 << (sizeClass >>> CLASS_BITS);
      bounds[sizeClass] = length;
    } else {
      setNeighbours(first, node, after(first));
      bounds[sizeClass] = Math.max(bounds[sizeClass], length);
    }
    firsts[sizeClass] = node;
    count++;
    bytes += length;
  }

  void remove(int node, int length) {
    int before = before(node);
    int after = after(node);
    if (after != NONE) {
      setNeighbours(after, before, after(after));
    }
    if (before != NONE) {
      setNeighbours(before, before(before), after);
    } else {
      int sizeClass = classOf(length);
      firsts[sizeClass] = after;
      if (after == NONE && (classBits[sizeClass >>> CLASS_BITS] &= ~(1 << sizeClass)) == 0) {
        levelBits &= ~(1 << (sizeClass >>> CLASS_BITS));
      }
    }
    count--;
    bytes -= length;
  }

  /** A hole that fits well, in constant time. It may miss one that only just fits. */
  int findQuickly(int length) {
    int sizeClass = classOf(length);
    if (sizeClass >= firsts.length) {
      return NONE;
    }
    int first = firsts[sizeClass];
    if (first != NONE && heap.lengthOf(first) >= length) {
      return first;
    }
    int level = sizeClass >>> CLASS_BITS;
    int larger = classBits[level] & (-2 << sizeClass);
    if (larger == 0) {
      int levels = levelBits & (-2 << level);
      if (levels == 0) {
        return NONE;
      }
      level = Integer.numberOfTrailingZeros(levels);
      larger = classBits[level];
    }
    return firsts[(level << CLASS_BITS) | Integer.numberOfTrailingZeros(larger)];
  }

  /** A hole that fits, if there is any. */
  int findThoroughly(int length) {
    int quick = findQuickly(length);
    int sizeClass = classOf(length);
    if (quick != NONE || sizeClass >= firsts.length || bounds[sizeClass] < length) {
      return quick;
    }
    int longest = longestIn(sizeClass, length);
    return longest != NONE && heap.lengthOf(longest) >= length ? longest : NONE;
  }

  /** The length of the longest hole, or 0. */
  int longest() {
    if (levelBits == 0) {
      return 0;
    }
    int level = highestBit(levelBits);
    int sizeClass = (level << CLASS_BITS) | highestBit(classBits[level]);
    return heap.lengthOf(longestIn(sizeClass, bounds[sizeClass]));
  }

  void verify() {
    int found = 0;
    for (int sizeClass = 0; sizeClass < firsts.length; sizeClass++) {
      boolean marked = (classBits[sizeClass >>> CLASS_BITS] & (1 << sizeClass)) != 0;
      Invariant.check(marked == (firsts[sizeClass] != NONE), "a bit marks each list with holes");
      int before = NONE;
      for (int node = firsts[sizeClass]; node != NONE; before = node, node = after(node)) {
        int length = heap.lengthOf(node);
        Invariant.check(heap.isHole(node) && before(node) == before, "lists link holes");
        Invariant.check(classOf(length) == sizeClass, "a hole is in the class of its length");
        Invariant.check(length <= bounds[sizeClass], "a hole is within its class's bound");
        found++;
      }
    }
    Invariant.equal("listed holes", found, count);
  }

  /** Stops early at a hole that is long enough, and else tightens the bound. */
  private int longestIn(int sizeClass, int enough) {
    int best = NONE;
    int bestLength = 0;
    for (int node = firsts[sizeClass]; node != NONE; node = after(node)) {
      int length = heap.lengthOf(node);
      if (length >= enough) {
        return node;
      }
      if (length > bestLength) {
        best = node;
        bestLength = length;
      }
    }
    bounds[sizeClass] = bestLength;
    return best;
  }

  private int classOf(int length) {
    int units = length >>> unitBits;
    int shift = highestBit(units | CLASSES_IN_A_LEVEL) - CLASS_BITS;
    return (shift << CLASS_BITS) + (units >>> shift);
  }

  private int before(int node) {
    return (int) (heap.noteAt(node) >>> 32);
  }

  private int after(int node) {
    return (int) heap.noteAt(node);
  }

  private void setNeighbours(int node, int before, int after) {
    heap.setNote(node, ((long) before << 32) | after);
  }

  private static int highestBit(int bits) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(bits);
  }
}
