package dev.rsrc.internal.variable;

import static dev.rsrc.internal.tracking.Ledger.NONE;

import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.tracking.Invariant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/**
 * Which heap has which memory. The main heap has every chunk. When threads meet, the others borrow
 * slabs from it, as blocks that no one owns, and so work without sharing a lock or a cache line.
 */
final class Extents {
  private final List<Whole> chunks = new ArrayList<>();
  private final List<Slab> slabs = new ArrayList<>();

  /** A chunk in the main heap. The caller's memory is kept until the pool closes. */
  record Whole(Chunk chunk, int firstNode, int length, boolean kept) {}

  private record Slab(Heap borrower, int firstNode, int mainNode) {}

  // The list grows first, since nothing may fail once a heap has changed.
  void addChunk(Heap main, Chunk chunk, int length, boolean kept) {
    chunks.add(new Whole(chunk, NONE, length, kept));
    try {
      int node = main.addExtent(chunk.index(), 0, length);
      chunks.set(chunks.size() - 1, new Whole(chunk, node, length, kept));
    } catch (OutOfMemoryError e) {
      chunks.remove(chunks.size() - 1);
      throw e;
    }
  }

  /** Lends a slab of this length, and returns whether the main heap had one. */
  boolean lend(Heap main, Heap borrower, int length) {
    int loan = main.allocate(length);
    if (loan != NONE) {
      try {
        int node = borrower.addExtent(main.chunkIndexOf(loan), main.offsetOf(loan), length);
        slabs.add(new Slab(borrower, node, loan));
      } catch (OutOfMemoryError e) {
        main.free(loan);
        throw e;
      }
    }
    return loan != NONE;
  }

  /** Takes back the slabs that hold no block. */
  void reclaimSlabs(Heap main) {
    for (int at = slabs.size() - 1; at >= 0; at--) {
      Slab slab = slabs.get(at);
      if (slab.borrower.isWholeExtent(slab.firstNode)) {
        slab.borrower.removeExtent(slab.firstNode);
        main.free(slab.mainNode);
        removeUnordered(slabs, at);
      }
    }
  }

  /** What the chunks that hold no block, and that it may give back, have reserved. */
  long idleBytes(Heap main) {
    return chunks.stream()
        .filter(whole -> !whole.kept && main.isWholeExtent(whole.firstNode))
        .mapToLong(whole -> whole.chunk.reserved)
        .sum();
  }

  /** Offers each chunk that holds no block, and forgets those that are taken. */
  void releaseIdle(Heap main, Predicate<Whole> takes) {
    for (int at = chunks.size() - 1; at >= 0; at--) {
      Whole whole = chunks.get(at);
      if (main.isWholeExtent(whole.firstNode) && takes.test(whole)) {
        main.removeExtent(whole.firstNode);
        removeUnordered(chunks, at);
      }
    }
  }

  void verify(Heap main, Heap heap) {
    int[] live = {0};
    long free = 0;
    if (heap == main) {
      for (Whole whole : chunks) {
        free += heap.verifyExtent(whole.firstNode, whole.length, live);
      }
    }
    for (Slab slab : slabs) {
      if (slab.borrower == heap) {
        Invariant.check(
            !main.isHole(slab.mainNode)
                && main.offsetOf(slab.mainNode) == heap.offsetOf(slab.firstNode),
            "a slab is taken in the main heap");
        free += heap.verifyExtent(slab.firstNode, main.lengthOf(slab.mainNode), live);
      }
    }
    for (int node = 0; node < heap.slotLimit(); node++) {
      live[0] += heap.isLive(node) && heap.lengthOf(node) == 0 ? 1 : 0;
    }
    heap.holes.verify();
    Invariant.equal("free bytes", free, heap.holes.bytes());
    Invariant.equal("blocks in chains", live[0], heap.active());
  }

  private static void removeUnordered(List<?> list, int at) {
    Collections.swap(list, at, list.size() - 1);
    list.remove(list.size() - 1);
  }
}
