package dev.rsrc.internal.tracking;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.LongPredicate;

/**
 * Who holds what in one stripe: a record of 20 bytes for each resource, in flat arrays. It is
 * changed from inside the stripe and may be read from anywhere.
 *
 * <p>The first word of a record alone decides who owns it. It holds the id, which is positive and
 * never used again, while the resource is live, with one more bit while it is being freed. Else it
 * holds a negative link. The second word holds the birth and the size, and is the engine's to use
 * while the record is not live.
 */
public abstract class Ledger extends StripeLock {
  /** The slot that stands for no record. */
  public static final int NONE = 0;

  /** Slots before this one are unused: they share a cache line with the arrays' neighbours. */
  protected static final int FIRST_SLOT = 12;

  private static final int FIRST_CAPACITY = 32;
  private static final int MAX_CAPACITY = 400_000_000;

  private static final long CLOSING = 1L << 62;
  private static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);

  // Not volatile, so that the compiler loads and checks each array once. See published().
  private long[] words = new long[2 * FIRST_SLOT];
  private String[] names = new String[FIRST_SLOT];
  private int neverUsed = FIRST_SLOT;
  private int firstSpare;
  private int closing;
  private int idStep = 1;
  private long nextId = 1;
  private long firstIdOfStep = 1;
  private long allocationsBeforeStep;
  private long active;
  private long activeBytes;

  /** Is shown one live record. */
  interface Visitor {
    void visit(Ledger ledger, int slot, long id, String name, int size, int birth);
  }

  Ledger(boolean biasAtOnce) {
    super(biasAtOnce);
  }

  /** Gives the engine's own arrays room for this many slots, keeping what they hold. */
  protected abstract void resizeEngineArrays(int capacity);

  /** Lets readers outside the stripe, who take no lock, find a new array only with its contents. */
  protected static <T> T published(T array) {
    VarHandle.storeStoreFence();
    return array;
  }

  /** Makes a record live, and returns its new id. */
  public final long open(int slot, String name, int size) {
    count(size);
    long id = newId();
    write(slot, id, name, size, Clock.now());
    return id;
  }

  /** Ends a live record. The slot is then the engine's, to link or recycle. */
  public final void end(int slot) {
    active--;
    activeBytes -= sizeAt(slot);
    words[2 * slot] = ~NONE;
  }

  /** Takes live records that were recycled without {@link #end} out of the counts. */
  public final void countEnds(long records, long bytes) {
    active -= records;
    activeBytes -= bytes;
  }

  /** Moves a live record here from another slot, which is then the engine's. */
  public final void adopt(int slot, Ledger from, int fromSlot, int size) {
    write(slot, from.idAt(fromSlot), from.nameAt(fromSlot), size, from.birthAt(fromSlot));
    count(size);
    from.end(fromSlot);
  }

  /** Changes the size in a live record. */
  public final void setSize(int slot, int size) {
    activeBytes += size - sizeAt(slot);
    words[2 * slot + 1] = pack(birthAt(slot), size);
  }

  /** Whether the arrays have this resource as live, be it closing or not. */
  final boolean holdsFiled(int slot, long id) {
    long[] records = words;
    int at = 2 * slot;
    return at >= 0 && at < records.length && (records[at] & ~CLOSING) == id;
  }

  /** Whether this resource is live and no one has begun to free it. */
  public final boolean holdsUnclosed(int slot, long id) {
    long[] records = words;
    int at = 2 * slot;
    return at >= 0 && at < records.length && records[at] == id;
  }

  public final boolean isLive(int slot) {
    return words[2 * slot] > 0;
  }

  /** Whether someone has begun to free this live record. */
  public final boolean isClosing(int slot) {
    return (words[2 * slot] & CLOSING) != 0;
  }

  /** How many records someone has begun to free. */
  public final int closing() {
    return closing;
  }

  public final long idAt(int slot) {
    return words[2 * slot] & ~CLOSING;
  }

  public final String nameAt(int slot) {
    return names[slot];
  }

  public final int sizeAt(int slot) {
    return sizeIn(words[2 * slot + 1]);
  }

  /** The live records in the arrays. */
  public final long active() {
    return active;
  }

  /** Points a record that is not live at the next one of a list. */
  public final void link(int slot, int next) {
    words[2 * slot] = ~next;
  }

  public final int nextOf(int slot) {
    return (int) ~words[2 * slot];
  }

  /** Keeps a value in a record that is not live. */
  public final void setNote(int slot, long note) {
    words[2 * slot + 1] = note;
  }

  public final long noteAt(int slot) {
    return words[2 * slot + 1];
  }

  /** Makes sure that the next {@link #newRecord} cannot run out of heap. */
  public final void reserveRecord() {
    if (firstSpare == NONE && 2 * neverUsed == words.length) {
      grow();
    }
  }

  /** Takes an empty record. */
  public final int newRecord() {
    if (hasSpareRecord()) {
      return takeSpareRecord();
    }
    reserveRecord();
    return neverUsed++;
  }

  /** Whether a record has been recycled, so that the next one needs no growth. */
  public final boolean hasSpareRecord() {
    return firstSpare != NONE;
  }

  final int takeSpareRecord() {
    int slot = firstSpare;
    firstSpare = nextOf(slot);
    return slot;
  }

  /** Takes back a record that stands for nothing any more. */
  public final void recycle(int slot) {
    recycleLinked(slot, slot);
  }

  /** Takes back records of which each links to the next. */
  public final void recycleLinked(int first, int last) {
    link(last, firstSpare);
    firstSpare = first;
  }

  /** Gives the arrays back. Only for an engine that has no use for any record. */
  public final void forgetRecords() {
    firstSpare = NONE;
    neverUsed = FIRST_SLOT;
    if (words.length > 2 * FIRST_SLOT) {
      words = published(new long[2 * FIRST_SLOT]);
      names = published(new String[FIRST_SLOT]);
      resizeEngineArrays(FIRST_SLOT);
    }
  }

  /** The slot past the last that was ever used. */
  public final int slotLimit() {
    return neverUsed;
  }

  final long allocations() {
    return allocationsBeforeStep + (nextId - firstIdOfStep) / idStep;
  }

  /** The id that the next record gets. */
  public final long nextId() {
    return nextId;
  }

  /** Stripes take turns in the sequence of ids, so that they share no counter. */
  final void takeEveryNthId(int step, long firstId) {
    allocationsBeforeStep = allocations();
    idStep = step;
    firstIdOfStep = firstId;
    nextId = firstId;
  }

  public final long activeBytes() {
    return activeBytes;
  }

  final int birthAt(int slot) {
    return birthIn(words[2 * slot + 1]);
  }

  /** The name of this resource, or the given one if it is not live. Needs no lock. */
  String nameOr(String fallback, int slot, long id) {
    String[] known = names;
    String name = slot < known.length ? known[slot] : null;
    VarHandle.loadLoadFence();
    return name != null && holdsFiled(slot, id) ? name : fallback;
  }

  @SuppressWarnings("ReferenceEquality")
  final void setName(int slot, String name) {
    String[] known = names;
    // Storing a reference costs a collector barrier, and the name is usually there already.
    if (known[slot] != name) {
      known[slot] = name;
    }
  }

  final void markClosing(int slot) {
    words[2 * slot] |= CLOSING;
    closing++;
  }

  final void unmarkClosing(int slot) {
    words[2 * slot] &= ~CLOSING;
    closing--;
  }

  /** Tells the ids that it will give out from now on. Needs the pool lock, or a glance. */
  final LongPredicate laterIds() {
    long first = nextId();
    int step = idStep;
    return id -> id >= first && (id - first) % step == 0;
  }

  /** Shows each record that stays live throughout, and some that come or go. Needs no lock. */
  void forEachLive(LongPredicate skipped, Visitor visitor) {
    long[] records = words;
    String[] known = names;
    VarHandle.acquireFence();
    int limit = Math.min(records.length / 2, known.length);
    for (int slot = FIRST_SLOT; slot < limit; slot++) {
      long id = (long) WORD.getAcquire(records, 2 * slot) & ~CLOSING;
      if (id > 0 && !skipped.test(id)) {
        long facts = records[2 * slot + 1];
        String name = known[slot];
        VarHandle.loadLoadFence();
        if (name != null && (records[2 * slot] & ~CLOSING) == id) {
          visitor.visit(this, slot, id, name, sizeIn(facts), birthIn(facts));
        }
      }
    }
  }

  final void verifyCounts() {
    long count = 0;
    long bytes = 0;
    for (int slot = FIRST_SLOT; slot < neverUsed; slot++) {
      if (isLive(slot)) {
        count++;
        bytes += sizeAt(slot);
      }
    }
    Invariant.equal("live records", count, active);
    Invariant.equal("live bytes", bytes, activeBytes);
    int spares = 0;
    for (int slot = firstSpare; slot != NONE; slot = nextOf(slot)) {
      Invariant.check(!isLive(slot) && ++spares < neverUsed, "spare records are not live");
    }
  }

  final long newId() {
    long id = nextId;
    nextId = id + idStep;
    return id;
  }

  final void count(int size) {
    active++;
    activeBytes += size;
  }

  final void write(int slot, long id, String name, int size, int birth) {
    describe(slot, name, size, birth);
    publish(slot, id);
  }

  final void describe(int slot, String name, int size, int birth) {
    words[2 * slot + 1] = pack(birth, size);
    setName(slot, name);
  }

  /** Shows readers a record that has been described. */
  protected final void publish(int slot, long id) {
    long[] records = words;
    VarHandle.storeStoreFence();
    records[2 * slot] = id;
  }

  // Large ledgers grow by an eighth, which bounds the bookkeeping for each resource.
  private void grow() {
    int capacity = neverUsed;
    if (capacity >= MAX_CAPACITY) {
      throw new OutOfMemoryError("a pool tracks at most " + MAX_CAPACITY + " resources");
    }
    int larger = Math.max(FIRST_CAPACITY, capacity + capacity / (capacity < 512 ? 2 : 8));
    resizeEngineArrays(larger);
    names = published(Arrays.copyOf(names, larger));
    words = published(Arrays.copyOf(words, 2 * larger));
  }

  private static long pack(int birth, int size) {
    return ((long) birth << 32) | size;
  }

  private static int sizeIn(long facts) {
    return (int) facts;
  }

  private static int birthIn(long facts) {
    return (int) (facts >>> 32);
  }
}
