package dev.rsrc.internal.fixed;

import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.tracking.Invariant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the blocks of a fixed pool, and keeps a bit for each one that is in no stripe. A number
 * is the index of a run of up to 64 neighbouring blocks, and the block's place in that run.
 */
final class BlockReserve {
  private static final int RUN_BITS = 6;
  private static final int RUN = 1 << RUN_BITS;
  private static final int MAX_RUNS = 1 << (Integer.SIZE - 1 - RUN_BITS);

  private final int stride;
  private final List<Slab> slabs = new ArrayList<>();
  private final BitSet usedIndexes = new BitSet();
  private volatile @Nullable Run[] runs = new Run[1];
  private @Nullable Run firstWithFree;
  private int lowestUnused;
  private long blocks;
  private long held;
  private int idleSlabs;

  /** A chunk, cut into blocks. */
  static final class Slab {
    final Chunk chunk;
    final int blocks;
    private final List<Run> runs = new ArrayList<>(1);
    private int held;
    private int spoiled;

    Slab(Chunk chunk, int blocks) {
      this.chunk = chunk;
      this.blocks = blocks;
    }
  }

  /** Up to 64 blocks of a slab. It is on the list exactly while one of its bits is set. */
  static final class Run {
    final Chunk chunk;
    private final Slab slab;
    private final int offset;
    private int index;
    private long bits;
    private @Nullable Run next;

    Run(Slab slab, int offset, int count) {
      this.slab = slab;
      this.chunk = slab.chunk;
      this.offset = offset;
      bits = -1L >>> (RUN - count);
    }
  }

  BlockReserve(int stride) {
    this.stride = stride;
  }

  /** All blocks that may be lent, wherever they are. */
  long blocks() {
    return blocks;
  }

  long held() {
    return held;
  }

  boolean hasIdleSlab() {
    return idleSlabs > 0;
  }

  /** Needs no lock for a block that is live. */
  Run runOf(int block) {
    return Objects.requireNonNull(runs[block >>> RUN_BITS]);
  }

  int offsetOf(Run run, int block) {
    return run.offset + (block & (RUN - 1)) * stride;
  }

  // All that can run out of heap comes before the first change.
  void add(Chunk chunk) {
    Slab slab = new Slab(chunk, chunk.size() / stride);
    int index = lowestUnused;
    for (long first = 0; first < slab.blocks; first += RUN) {
      Run run = new Run(slab, (int) first * stride, (int) Math.min(RUN, slab.blocks - first));
      run.index = index = usedIndexes.nextClearBit(index);
      slab.runs.add(run);
      index++;
    }
    if (index > MAX_RUNS) {
      throw new OutOfMemoryError("a fixed pool has at most 2^31 blocks");
    }
    if (index > runs.length) {
      runs = Arrays.copyOf(runs, Math.max(index, 2 * runs.length));
    }
    usedIndexes.set(index - 1);
    slabs.add(slab);
    lowestUnused = index;
    for (int at = slab.runs.size() - 1; at >= 0; at--) {
      Run run = slab.runs.get(at);
      usedIndexes.set(run.index);
      runs[run.index] = run;
      enlist(run);
    }
    slab.held = slab.blocks;
    blocks += slab.blocks;
    held += slab.blocks;
    idleSlabs++;
  }

  /** Takes a block, of which there must be one. */
  int take() {
    Run run = Objects.requireNonNull(firstWithFree);
    int place = Long.numberOfTrailingZeros(run.bits);
    run.bits &= run.bits - 1;
    if (run.bits == 0) {
      firstWithFree = run.next;
    }
    idleSlabs -= isIdle(run.slab) ? 1 : 0;
    run.slab.held--;
    held--;
    return (run.index << RUN_BITS) | place;
  }

  void put(int block) {
    Run run = runOf(block);
    if (run.bits == 0) {
      enlist(run);
    }
    run.bits |= 1L << block;
    run.slab.held++;
    held++;
    idleSlabs += isIdle(run.slab) ? 1 : 0;
  }

  /** Takes back a block that is never to be lent again. */
  void spoil(int block) {
    Slab slab = runOf(block).slab;
    slab.spoiled++;
    blocks--;
    idleSlabs += isIdle(slab) ? 1 : 0;
  }

  /** Offers each slab of which no block is out, newest first, and forgets those that are taken. */
  void releaseIdle(Predicate<Slab> takes) {
    int before = idleSlabs;
    for (int at = slabs.size() - 1; at >= 0; at--) {
      Slab slab = slabs.get(at);
      if (isIdle(slab) && takes.test(slab)) {
        forget(slab);
        slabs.set(at, slabs.get(slabs.size() - 1));
        slabs.remove(slabs.size() - 1);
      }
    }
    if (idleSlabs < before) {
      firstWithFree = null;
      for (Slab slab : slabs) {
        slab.runs.stream().filter(run -> run.bits != 0).forEach(this::enlist);
      }
    }
  }

  /** Checks the counts, and returns the numbers of the blocks that it holds. */
  BitSet verify() {
    BitSet numbers = new BitSet();
    for (Run run = firstWithFree; run != null; run = run.next) {
      for (long bits = run.bits; bits != 0; bits &= bits - 1) {
        int block = (run.index << RUN_BITS) | Long.numberOfTrailingZeros(bits);
        Invariant.check(!numbers.get(block), "a run is listed once");
        numbers.set(block);
      }
    }
    Invariant.equal("blocks in reserve", numbers.cardinality(), held);
    Invariant.equal("blocks", slabs.stream().mapToLong(s -> s.blocks - s.spoiled).sum(), blocks);
    Invariant.equal("idle slabs", slabs.stream().filter(BlockReserve::isIdle).count(), idleSlabs);
    return numbers;
  }

  private void forget(Slab slab) {
    for (Run run : slab.runs) {
      runs[run.index] = null;
      usedIndexes.clear(run.index);
      lowestUnused = Math.min(lowestUnused, run.index);
    }
    blocks -= slab.held;
    held -= slab.held;
    idleSlabs--;
  }

  private void enlist(Run run) {
    run.next = firstWithFree;
    firstWithFree = run;
  }

  private static boolean isIdle(Slab slab) {
    return slab.held + slab.spoiled == slab.blocks;
  }
}
