package dev.rsrc.internal.region;

import static dev.rsrc.internal.tracking.Ledger.NONE;

import dev.rsrc.Block;
import dev.rsrc.internal.memory.BlockEngine;
import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.memory.Sizes;
import dev.rsrc.internal.tracking.Handle;
import dev.rsrc.internal.tracking.Invariant;
import dev.rsrc.internal.tracking.Outcome;
import dev.rsrc.internal.tracking.Outcome.Refusal;
import dev.rsrc.internal.tracking.Request;
import dev.rsrc.internal.tracking.Stripe;
import dev.rsrc.internal.tracking.Tracker;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts blocks off the front of each region's current chunk. A tree has one stripe, so whoever is
 * inside it may do all but fetch or release memory.
 */
final class RegionEngine extends BlockEngine {
  private static final int DEFAULT_CHUNK = 8 << 10;

  final Tree tree;

  /** Whether any child has ever been given a max. */
  boolean hasLimitedChildren;

  /**
   * Blocks that another thread was freeing when their region ended, and the chunks that they pin.
   */
  private final Map<Integer, Chunk> stragglers = new HashMap<>();

  /** What an order has just brought. It is taken or given back before the lock is released. */
  private @Nullable Chunk delivery;

  /** A request for the record of a new child. */
  static final class ChildRequest extends Request {
    private final Lot child;

    ChildRequest(Scope parent, Lot child, String name) {
      super(parent, name, 0);
      this.child = child;
    }

    @Override
    protected Handle accept(Stripe stripe, int slot) {
      return child.scope.adopt(slot);
    }
  }

  RegionEngine(Tracker<Block> tracker, RegionSettings settings) {
    super(tracker, settings);
    tree = new Tree(tracker, this);
  }

  /** Checks sizes, in which 0 stands for the default, and sets them. */
  void setSizes(Lot lot, int chunkSize, int bigBlockSize) {
    int largest = Math.min(Sizes.MAX_BLOCK, footprint(largestRequest()));
    int byDefault = store.onlySize() > 0 ? largest : Math.min(defaultChunk(), largest);
    int chunk = chunkSize == 0 ? byDefault : chunkSize;
    if (chunkSize < 0 || bigBlockSize < 0 || chunk > largest || bigBlockSize > chunk) {
      throw new IllegalArgumentException(
          "A region cannot have chunkSize "
              + chunk
              + " and bigBlockSize "
              + bigBlockSize
              + ": it needs 0 <= bigBlockSize <= chunkSize <= "
              + largest);
    }
    lot.chunkSize = store.onlySize() > 0 ? store.onlySize() : chunk;
    lot.bigBlockSize = bigBlockSize == 0 ? chunk / 4 : bigBlockSize;
    tree.spares.allow(lot.chunkSize);
  }

  /** Inside the stripe: readies the run for a block, if that needs no new memory. */
  boolean prepareRun(Lot lot, int size) {
    // An empty block may lie in no chunk at all, which the slow path knows how to say.
    if (size == 0) {
      return false;
    }
    try {
      tree.recycle(tree.newRecord());
    } catch (OutOfMemoryError e) {
      // The slow path meets it again, and knows how to report it.
      return false;
    }
    if (!tree.continues(lot)) {
      tree.fileFront();
    }
    if (allowance(lot) <= 0 || !findsRoom(lot, size)) {
      return false;
    }
    // Moving on to another chunk may have filed it too.
    if (!tree.continues(lot)) {
      tree.start(lot, allowance(lot));
    }
    return true;
  }

  /** How many more records the limits allow a region. Children's counts leave out the run. */
  private long allowance(Lot lot) {
    long max = tracker.max();
    long least = max > 0 ? max - tree.active() : Long.MAX_VALUE;
    for (Lot up = hasLimitedChildren ? lot : null; up != null; up = up.parent) {
      least = up.max > 0 ? Math.min(least, up.max - up.active) : least;
    }
    return least;
  }

  private boolean findsRoom(Lot lot, int size) {
    return lot.takesRequests() && (footprint(size) <= lot.room() || startSpareChunk(lot, size));
  }

  /** Inside the stripe: takes the record of a child. Returns its slot or NONE. */
  int takeChild(Lot parent) {
    tree.fileFront();
    return parent.takesRequests() && allowance(parent) > 0
        ? tree.newRecord(parent, Tree.CHILD, 0, 0)
        : NONE;
  }

  /**
   * Inside the stripe: ends all that a region has. Only if its counts cover nothing else, no block
   * is being freed, and the spares accept all of its chunks.
   */
  void clearAlone(Lot lot) {
    tree.dropOrFile(lot);
    tree.highWater = Math.max(tree.highWater, tree.active());
    long count = lot.parent == null ? tree.active() : lot.active;
    long bytes = lot.parent == null ? tree.activeBytes() : lot.activeBytes;
    tree.recycleAll(lot.newestRecord);
    tree.countEnds(count, bytes);
    Tree.uncount(lot, count, bytes);
    takeBack(lot, lot.chunks);
  }

  /** Under the pool lock: ends the records and takes the chunks back. */
  void clear(Lot lot, int newestRecord, @Nullable Chunk chunks) {
    tree.highWater = Math.max(tree.highWater, tree.active());
    long count = 0;
    long bytes = 0;
    long staying = 0;
    long stayingBytes = 0;
    for (int slot = newestRecord; slot != NONE; slot = tree.olderOf(slot)) {
      if (tree.isLive(slot)) {
        count++;
        bytes += tree.sizeAt(slot);
        if (tree.isClosing(slot)) {
          leaveStraggler(slot);
          staying++;
          stayingBytes += tree.sizeAt(slot);
          continue;
        }
      }
      tree.recycle(slot);
    }
    tree.countEnds(count - staying, bytes - stayingBytes);
    Tree.uncount(lot, count, bytes);
    takeBack(lot, chunks);
  }

  /** Under the pool lock: zeroes the chunks of a child and its descendants. */
  void wipeChunks(Scope scope, Consumer<Damage> found) {
    for (int slot = 0; slot < tree.slotLimit(); slot++) {
      boolean isChild = tree.isLive(slot) && tree.chunkIndexOf(slot) == Tree.CHILD;
      if (isChild && (slot == scope.lot.slot || scope.covers(slot))) {
        for (Chunk chunk = tree.lotAt(slot).chunks; chunk != null; chunk = chunk.next) {
          wipe(chunk, found);
        }
      }
    }
  }

  long roomIn(Lot lot) {
    int spare = tree.spares.has(lot.chunkSize) ? sizeThatFits(lot.chunkSize) : 0;
    int inSpare = lot.current == Chunk.EMPTY ? spare : Math.min(spare, lot.bigBlockSize);
    return lot.takesRequests() ? Math.max(sizeThatFits(lot.room()), inSpare) : 0;
  }

  @Override
  public RegionBlock handle(Stripe stripe, int slot, long id, String name, int size) {
    Scope owner = tree.ownerOf(slot).scope;
    return tree.chunkIndexOf(slot) == Tree.CHILD
        ? new RegionBlock(owner, slot, name)
        : new RegionBlock(
            owner, slot, id, name, size, store.at(tree.chunkIndexOf(slot)), tree.offsetOf(slot));
  }

  @Override
  protected String kind() {
    return "region";
  }

  @Override
  protected Stripe newStripe() {
    return tree;
  }

  @Override
  protected Outcome take(Request request) {
    Lot lot = ((Scope) request.pool).lot;
    Lot full = regionAtMax(lot);
    if (full != null) {
      return request.refuseInChild(Refusal.atMax(full.max));
    }
    if (request instanceof ChildRequest) {
      return request.grant(tree, takeChild(lot));
    }
    if (isUsedUpToMaxBytes(request.size)) {
      return Refusal.atMaxBytes(tracker.maxBytes());
    }
    Chunk delivered = request.isFresh() ? delivery : null;
    if (delivered != null && delivered.size() == lot.chunkSize && tree.spares.stack(delivered)) {
      delivery = delivered = null;
    }
    tree.reserveRecord();
    if (!findsRoom(lot, request.size)) {
      return takeNewMemory(request, lot, delivered);
    }
    int offset = lot.used;
    lot.used += footprint(request.size);
    return request.grant(tree, tree.newRecord(lot, lot.current.index(), offset, request.size));
  }

  @Override
  protected void giveBack(Stripe stripe, int slot, boolean reusable) {
    Chunk pinned = stragglers.isEmpty() ? null : stragglers.remove(slot);
    if (pinned == null) {
      tree.keepLocal(slot);
    } else {
      tree.recycle(slot);
      tracker.lock.defer(pinned::letGo);
    }
  }

  @Override
  protected void recall() {
    // Nothing is cached. Spare chunks belong to the whole tree.
  }

  @Override
  protected void shed() {
    Chunk unwanted = delivery;
    if (unwanted != null) {
      delivery = null;
      store.release(unwanted);
    }
    while ((tracker.isClosed() || store.isOverLimit()) && releaseSpare()) {
      tracker.admission.roomMade();
    }
  }

  @Override
  protected long trim() {
    long before = store.reserved();
    while (releaseSpare()) {
      tracker.admission.roomMade();
    }
    if (tree.active() == 0 && tree.lotAt(NONE).newestRecord == NONE && tree.endings.isEmpty()) {
      tree.forgetRecords();
    }
    return before - store.reserved();
  }

  @Override
  protected long free(long active) {
    return 0;
  }

  @Override
  protected long largestFreeBlock(long active) {
    return roomIn(tree.lotAt(NONE));
  }

  @Override
  protected long highWater() {
    return tree.highWater;
  }

  @Override
  protected void resetPeaks() {
    tree.highWater = tree.active();
  }

  @Override
  protected boolean needsPoolLock() {
    return super.needsPoolLock() || !stragglers.isEmpty();
  }

  @Override
  protected boolean canUseManyStripes() {
    return false;
  }

  @Override
  protected void verifyLayout() {
    Lot root = tree.lotAt(NONE);
    Set<Chunk> spare = new HashSet<>();
    tree.spares.forEach(chunk -> Invariant.check(spare.add(chunk), "a chunk is spare once"));
    long inUse = store.all().filter(chunk -> !spare.contains(chunk)).mapToLong(Chunk::size).sum();
    Invariant.equal("bytes that regions hold", inUse, root.reserved);
    if (tree.endings.isEmpty() && stragglers.isEmpty()) {
      tree.verifyChildren();
    }
    for (int slot = 0; slot < tree.slotLimit(); slot++) {
      if (tree.isLive(slot) && tree.chunkIndexOf(slot) > 0 && !stragglers.containsKey(slot)) {
        Chunk chunk = store.at(tree.chunkIndexOf(slot));
        Invariant.check(
            !spare.contains(chunk)
                && (long) tree.offsetOf(slot) + tree.sizeAt(slot) <= chunk.size(),
            "a live block lies in a chunk that is in use");
      }
    }
  }

  private void takeBack(Lot lot, @Nullable Chunk chunks) {
    Chunk next = chunks;
    while (next != null) {
      Chunk chunk = next;
      next = chunk.next;
      Tree.countReserved(lot, -chunk.size());
      Chunk unwanted = chunk.isPinned() ? chunk : tree.spares.swapIn(chunk);
      if (unwanted != null) {
        store.release(unwanted);
      }
    }
  }

  private boolean startSpareChunk(Lot lot, int size) {
    if (isBig(lot, size) || regionAtMaxBytes(lot, lot.chunkSize) != null) {
      return false;
    }
    Chunk spare = tree.spares.take(lot.chunkSize);
    if (spare != null) {
      Tree.assign(lot, spare);
      tree.moveOn(lot, spare);
    }
    return spare != null;
  }

  private Outcome takeNewMemory(Request request, Lot lot, @Nullable Chunk delivered) {
    int length = footprint(request.size);
    boolean big = isBig(lot, request.size);
    int wanted = big ? Math.max(length, store.onlySize()) : lot.chunkSize;
    Lot full = regionAtMaxBytes(lot, delivered == null ? length : delivered.size());
    if (full != null) {
      return request.refuseInChild(Refusal.atMaxBytes(full.maxBytes));
    }
    if (delivered != null && store.isOverLimit()) {
      return Refusal.atMaxBytes(tracker.maxBytes());
    }
    Chunk chunk = delivered != null ? delivered : atHandFor(lot, wanted);
    if (chunk == null) {
      return order(request, lot, length, wanted);
    }
    delivery = null;
    Tree.assign(lot, chunk);
    if (!big) {
      lot.current = chunk;
      lot.used = length;
    }
    return request.grant(tree, tree.newRecord(lot, chunk.index(), 0, request.size));
  }

  private @Nullable Chunk atHandFor(Lot lot, int size) {
    if (regionAtMaxBytes(lot, size) != null) {
      return null;
    }
    Chunk exact = tree.spares.take(size);
    int most = (int) Math.min(2L * size, Integer.MAX_VALUE);
    return exact != null
        ? exact
        : tree.spares.takeOdd(size, regionAtMaxBytes(lot, most) == null ? most : size);
  }

  // Near a limit it orders less than a whole chunk, so that the last bytes can be used.
  private Outcome order(Request request, Lot lot, int length, int wanted) {
    while (!store.hasRoomFor(wanted) && releaseSpare()) {
      tracker.admission.roomMade();
    }
    boolean mayBeRefused = !store.hasRoomFor(length) || source() != null;
    if (mayBeRefused && store.orders() > 0 && request.isPatient()) {
      return Outcome.Signal.PENDING;
    }
    long preferred = wanted;
    for (Lot up = lot; up != null; up = up.parent) {
      preferred = up.maxBytes > 0 ? Math.min(preferred, up.maxBytes - up.reserved) : preferred;
    }
    return store.order(length, preferred, 1, fetched -> delivery = fetched);
  }

  /** A region's first chunk counts as current and empty, so it takes whatever fits. */
  private boolean isBig(Lot lot, int size) {
    return footprint(size) > lot.chunkSize
        || (size > lot.bigBlockSize && lot.current != Chunk.EMPTY);
  }

  private @Nullable Lot regionAtMax(Lot lot) {
    for (Lot up = hasLimitedChildren ? lot : null; up != null; up = up.parent) {
      if (up.max > 0 && up.active >= up.max) {
        return up;
      }
    }
    return null;
  }

  private static @Nullable Lot regionAtMaxBytes(Lot lot, int more) {
    for (Lot up = lot; up != null; up = up.parent) {
      if (up.maxBytes > 0 && up.reserved + more > up.maxBytes) {
        return up;
      }
    }
    return null;
  }

  private void leaveStraggler(int slot) {
    Chunk chunk = store.at(tree.chunkIndexOf(slot));
    stragglers.put(slot, chunk);
    chunk.pin();
  }

  private boolean releaseSpare() {
    Chunk spare = tree.spares.takeAny();
    if (spare != null) {
      store.release(spare);
    }
    return spare != null;
  }

  private int defaultChunk() {
    return Math.max(DEFAULT_CHUNK, 4 * alignment);
  }
}
