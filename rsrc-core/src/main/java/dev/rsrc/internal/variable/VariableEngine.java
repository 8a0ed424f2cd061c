package dev.rsrc.internal.variable;

import static dev.rsrc.internal.tracking.Ledger.NONE;

import dev.rsrc.Block;
import dev.rsrc.internal.memory.BlockEngine;
import dev.rsrc.internal.memory.BlockHandle;
import dev.rsrc.internal.memory.CallersMemory;
import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.memory.Guards;
import dev.rsrc.internal.memory.Sizes;
import dev.rsrc.internal.report.Text;
import dev.rsrc.internal.tracking.Outcome;
import dev.rsrc.internal.tracking.Outcome.Refusal;
import dev.rsrc.internal.tracking.Request;
import dev.rsrc.internal.tracking.Stripe;
import dev.rsrc.internal.tracking.Tracker;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Shares chunks and quota out among the heaps, and decides when to grow and when to refuse. */
final class VariableEngine extends BlockEngine {
  private static final long SMALLEST_CHUNK = 64 << 10;
  private static final long LARGEST_CHUNK = 16 << 20;
  private static final long SMALLEST_SLAB = 16 << 10;
  private static final long LARGEST_SLAB = 1 << 20;

  private final boolean grows;
  private final Extents extents = new Extents();

  /** Nodes of damaged blocks, which stay taken until the pool closes. */
  private final List<Runnable> spoiled = new ArrayList<>();

  private boolean mayHaveIdleChunk;

  VariableEngine(Tracker<Block> tracker, VariableSettings settings, boolean grows) {
    super(tracker, settings);
    this.grows = grows;
  }

  /** Gives the pool its capacity, if it has one, before anyone else knows of it. */
  void fill(@Nullable Chunk given, long capacity, int unit) {
    if (given != null) {
      store.add(given, chunk -> install(chunk, true));
    }
    while (capacity - main().bytes() >= unit) {
      long missing = capacity - main().bytes();
      tracker.fillFrom(store.order(unit, missing, unit, chunk -> install(chunk, true)));
    }
  }

  void addCallersMemory(Chunk chunk, ByteBuffer buffer) {
    String pool = "Pool " + Text.quote(tracker.root.name());
    if (tracker.isClosed()) {
      throw new IllegalStateException(pool + " is closed, and takes no memory.");
    }
    long maxBytes = tracker.maxBytes();
    if (maxBytes > 0 && store.reserved() + buffer.remaining() > maxBytes) {
      throw new IllegalArgumentException(
          pool
              + " would pass its maxBytes of "
              + maxBytes
              + " with "
              + buffer.remaining()
              + " more.");
    }
    if (store.all().anyMatch(known -> CallersMemory.overlap(known, chunk))) {
      throw new IllegalArgumentException(pool + " already has some of this memory.");
    }
    store.add(chunk, added -> install(added, true));
  }

  @Nullable Guards guards() {
    return guards;
  }

  Chunk chunkOf(Heap heap, int node) {
    return store.at(heap.chunkIndexOf(node));
  }

  boolean isAtLoweredLimit(long moreBytes) {
    return isUsedUpToMaxBytes(moreBytes);
  }

  /** Cleans the bytes that a block is about to leave. False if they must never be lent again. */
  boolean vacate(BlockHandle block, Consumer<Damage> found) {
    return retire(block, found);
  }

  /** Brings the bytes that a block has gained or lost, and its guard, up to the pool's promises. */
  void afterResize(BlockHandle block, int oldSize) {
    int size = block.size();
    if (wiped && size < oldSize) {
      block.chunk().zero(block.offset() + size, oldSize - size);
    }
    if (guards != null) {
      guards.resize(block.chunk(), block.offset(), size, block.owner());
    }
    if (zeroed && size > oldSize) {
      block.chunk().zero(block.offset() + oldSize, size - oldSize);
    }
  }

  /** Leaves no freed byte unmerged, and none in a slab that could go back to the main heap. */
  void mergeAll() {
    for (Stripe stripe : tracker.stripes.all()) {
      ((Heap) stripe).merge();
    }
    extents.reclaimSlabs(main());
  }

  /** Finds a node for the request, orders a chunk, or refuses. */
  Outcome findRoom(Request request) {
    Heap home = (Heap) request.home();
    int length = footprint(request.size);
    int slab = slabLength();
    boolean wantsSlab = home != main() && length <= slab / 2;
    Heap first = wantsSlab || length == 0 ? home : main();
    int node = claim(first, length, request);
    if (node == NONE && wantsSlab && extents.lend(main(), home, slab)) {
      node = claim(home, length, request);
    }
    if (node != NONE) {
      return grant(request, first, node);
    }
    mergeAll();
    // Room in another thread's heap would have the two share a lock from now on.
    if (wantsSlab && grows && store.onlySize() == 0 && isTight(slab) && store.orders() == 0) {
      node = claim(home, length, request);
      if (node != NONE) {
        return grant(request, home, node);
      }
      if (main().holes.longest() < slab && request.isFirstTry()) {
        return order(length, 2L * slab);
      }
    }
    if (wantsSlab && home.holes.longest() < length) {
      extents.lend(main(), home, slab);
    }
    node = claim(first, length, request);
    for (int index = 0; node == NONE && index < tracker.stripes.all().size(); index++) {
      first = (Heap) tracker.stripes.all().get(index);
      node = claim(first, length, request);
    }
    return node != NONE ? grant(request, first, node) : growOrRefuse(request, length);
  }

  @Override
  public BlockHandle handle(Stripe stripe, int slot, long id, String name, int size) {
    Heap heap = (Heap) stripe;
    int offset = heap.offsetOf(slot);
    Chunk chunk = chunkOf(heap, slot);
    return new BlockHandle(heap, slot, id, name, size, chunk, offset);
  }

  @Override
  protected String kind() {
    return "variable";
  }

  @Override
  protected Stripe newStripe() {
    return new Heap(tracker, alignment, guardLength, !grows || tracker.maxBytes() > 0);
  }

  @Override
  protected Outcome take(Request request) {
    if (request instanceof Resize resize) {
      return resize.find();
    }
    return isUsedUpToMaxBytes(request.size)
        ? Refusal.atMaxBytes(tracker.maxBytes())
        : findRoom(request);
  }

  @Override
  protected void giveBack(Stripe stripe, int slot, boolean reusable) {
    Heap heap = (Heap) stripe;
    heap.quota--;
    if (reusable) {
      mayHaveIdleChunk |= heap.isWholeExtent(heap.free(slot));
    } else {
      spoil(heap, slot);
    }
  }

  @Override
  protected void recall() {
    mergeAll();
    tracker.stripes.all().forEach(stripe -> ((Heap) stripe).quota = stripe.active());
    mayHaveIdleChunk = true;
  }

  @Override
  protected void shed() {
    boolean closed = tracker.isClosed();
    if (mayHaveIdleChunk && (closed || store.isOverLimit())) {
      if (closed) {
        spoiled.forEach(Runnable::run);
        spoiled.clear();
      }
      mergeAll();
      extents.releaseIdle(
          main(), whole -> (closed || (!whole.kept() && store.isOverLimit())) && release(whole));
    }
    mayHaveIdleChunk = false;
  }

  @Override
  protected long trim() {
    long before = store.reserved();
    extents.releaseIdle(main(), whole -> !whole.kept() && release(whole));
    for (Stripe stripe : tracker.stripes.all()) {
      if (stripe.active() == 0 && ((Heap) stripe).bytes() == 0) {
        stripe.forgetRecords();
      }
    }
    return before - store.reserved();
  }

  @Override
  protected Runnable beforeMeasuring() {
    return this::mergeAll;
  }

  @Override
  protected long free(long active) {
    long holes = 0;
    // No iterator: this follows each grant, which a full heap must not fail any more.
    List<Stripe> all = tracker.stripes.all();
    for (int index = 0; index < all.size(); index++) {
      holes += ((Heap) all.get(index)).holeCount();
    }
    return holes;
  }

  @Override
  protected long largestFreeBlock(long active) {
    int longest = 0;
    for (Stripe stripe : tracker.stripes.all()) {
      longest = Math.max(longest, ((Heap) stripe).holes.longest());
    }
    return Math.min(sizeThatFits(longest), largestRequest());
  }

  // With several heaps, none of them knows the holes of the whole pool.
  @Override
  protected long lowWater() {
    return tracker.stripes.all().size() == 1 ? main().fewestHoles : Long.MAX_VALUE;
  }

  @Override
  protected void resetPeaks() {
    main().fewestHoles = Long.MAX_VALUE;
  }

  @Override
  protected void verifyLayout() {
    tracker.stripes.all().forEach(stripe -> extents.verify(main(), (Heap) stripe));
  }

  private Heap main() {
    return (Heap) tracker.stripes.all().get(0);
  }

  private int claim(Heap heap, int length, Request request) {
    while (true) {
      int node = heap.allocateThoroughly(length);
      if (node == NONE || !(request instanceof Resize resize) || resize.approves(heap, node)) {
        return node;
      }
      spoil(heap, node);
    }
  }

  private void spoil(Heap heap, int node) {
    int from = heap.offsetOf(node);
    int to = from + heap.lengthOf(node);
    int[] part =
        guards == null ? new int[] {from, to} : guards.spoiledPart(chunkOf(heap, node), from, to);
    int damaged = heap.narrow(node, part[0], part[1]);
    spoiled.add(() -> heap.free(damaged));
    mayHaveIdleChunk = true;
  }

  /**
   * Takes half of another heap's spare quota. Only if there is none does the sum of quotas rise.
   */
  private Outcome grant(Request request, Heap heap, int node) {
    if (request.addsResource() && !heap.hasSpare()) {
      long share = 0;
      List<Stripe> all = tracker.stripes.all();
      for (int index = 0; index < all.size() && share == 0; index++) {
        Heap other = (Heap) all.get(index);
        share = (other.quota - other.active() + 1) / 2;
        other.quota -= share;
      }
      heap.quota += Math.max(1, share);
    }
    return request.grant(heap, node);
  }

  private Outcome growOrRefuse(Request request, int length) {
    if (!grows) {
      return freeBytes() >= length ? Refusal.FRAGMENTED : Refusal.FULL;
    }
    if (store.orders() > 0 && request.isPatient()) {
      return Outcome.Signal.PENDING;
    }
    // Idle chunks are all too small for this request. Swapping them for the new one keeps a run of
    // ever larger requests from piling up chunks.
    long target = store.reserved() - length;
    if (length > chunkLength() || !store.hasRoomFor(length)) {
      boolean canFit = store.room() >= length - extents.idleBytes(main());
      extents.releaseIdle(
          main(), whole -> canFit && !whole.kept() && store.reserved() > target && release(whole));
    }
    return order(length, length);
  }

  private Outcome order(int least, long atLeastPreferred) {
    long preferred = Math.max(chunkLength(), atLeastPreferred);
    return store.order(least, preferred, alignment, chunk -> install(chunk, false));
  }

  private void install(Chunk chunk, boolean kept) {
    extents.addChunk(main(), chunk, chunk.size() & -alignment, kept);
    mayHaveIdleChunk = true;
  }

  private boolean release(Extents.Whole whole) {
    store.release(whole.chunk());
    return true;
  }

  private boolean isTight(int slab) {
    return freeBytes() < store.reserved() / 2 + slab && store.hasRoomFor(2 * slab);
  }

  private long freeBytes() {
    long bytes = 0;
    for (Stripe stripe : tracker.stripes.all()) {
      bytes += ((Heap) stripe).holes.bytes();
    }
    return bytes;
  }

  private long chunkLength() {
    return Math.min(Math.max(store.reserved() / 8, SMALLEST_CHUNK), LARGEST_CHUNK);
  }

  private int slabLength() {
    long share = store.reserved() / (4L * tracker.stripes.all().size());
    long length =
        Math.min(Math.max(share, SMALLEST_SLAB), Math.min(LARGEST_SLAB, chunkLength() / 2));
    return Sizes.roundUp((int) length, alignment);
  }
}
