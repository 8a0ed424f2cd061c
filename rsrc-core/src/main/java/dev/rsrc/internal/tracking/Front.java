package dev.rsrc.internal.tracking;

import java.lang.invoke.VarHandle;
import java.util.function.LongPredicate;

/**
 * One record that is kept in fields instead of in the ledger's arrays. A resource that is freed
 * before the next one is allocated, as most are, then costs no array access at all.
 *
 * <p>Only the fast path and readers without a lock know of it. All others call {@link #fileFront}
 * as they enter the stripe, and find everything in the arrays and in the ledger's counts.
 */
abstract class Front extends Drafts {
  private static final long ABSENT = -1;

  /** The front has a slot, whose resource is free. */
  private static final long VACANT = 0;

  private long frontId = ABSENT;
  private int frontSlot;
  private int frontSize;
  private int frontBirth;
  private String frontName = "";

  Front(boolean biasAtOnce) {
    super(biasAtOnce);
  }

  /** Finds a free resource without looking beyond this stripe. Returns its slot or NONE. */
  protected abstract int takeLocal(int size);

  /** Keeps the resource of a record that has just ended. */
  protected abstract void keepLocal(int slot);

  /** Whether this resource is live, which includes the time in which it is being freed. */
  public final boolean holds(int slot, long id) {
    return frontId == id || isDraft(id) || holdsFiled(slot, id) || wasJustFiled(slot, id);
  }

  /**
   * Inside the stripe: makes a record live under {@link #nextId}. A vacant front must be able to
   * hold this size. Returns its slot or NONE.
   */
  public final int openAny(String name, int size) {
    int now = Clock.now();
    if (frontId != VACANT) {
      // A resource that has outlived a tick gives way, so that it does not block the front.
      if (frontId != ABSENT && frontBirth == now) {
        return openFiled(name, size);
      }
      if (!SlowPath.renewFront(this, size)) {
        return NONE;
      }
    }
    frontSize = size;
    frontBirth = now;
    nameFront(name);
    long id = newId();
    VarHandle.storeStoreFence();
    frontId = id;
    return frontSlot;
  }

  /** Inside the stripe: makes a record live in the arrays. Returns its slot or NONE. */
  final int openFiled(String name, int size) {
    int slot = takeLocal(size);
    if (slot != NONE) {
      open(slot, name, size);
    }
    return slot;
  }

  /** Files the front, and gives it the slot of a free resource if there is one. */
  final boolean renewFront(int size) {
    fileFront();
    frontSlot = takeLocal(size);
    return frontSlot != NONE;
  }

  final boolean isFront(long id) {
    return frontId == id;
  }

  protected final boolean isFrontLive() {
    return frontId > 0;
  }

  protected final boolean isFrontVacant() {
    return frontId == VACANT;
  }

  final void endFront() {
    frontId = VACANT;
  }

  protected final int frontSize() {
    return frontSize;
  }

  final int frontBirth() {
    return frontBirth;
  }

  final String frontName() {
    return frontName;
  }

  @SuppressWarnings("ReferenceEquality")
  final void nameFront(String name) {
    if (frontName != name) {
      frontName = name;
    }
  }

  /** Puts the front's record, or its free resource, where all the others are. */
  protected void fileFront() {
    long id = frontId;
    if (id == ABSENT) {
      return;
    }
    if (id == VACANT) {
      keepLocal(frontSlot);
    } else {
      write(frontSlot, id, frontName, frontSize, frontBirth);
    }
    VarHandle.storeStoreFence();
    frontId = ABSENT;
    VarHandle.storeStoreFence();
    if (id != VACANT) {
      count(frontSize);
    }
  }

  /** Live records. Needs no lock, and never counts the front twice while that is being filed. */
  final long activeWithFront() {
    long id = frontId;
    VarHandle.loadLoadFence();
    long filed = active();
    VarHandle.loadLoadFence();
    return id > 0 && frontId == id ? filed + 1 : filed;
  }

  /** The sum of their sizes, in the same way. */
  final long activeBytesWithFront() {
    long id = frontId;
    VarHandle.loadLoadFence();
    long bytes = activeBytes() + frontSize;
    VarHandle.loadLoadFence();
    return id > 0 && frontId == id ? bytes : activeBytes();
  }

  @Override
  final String nameOr(String fallback, int slot, long id) {
    String name = frontName;
    VarHandle.loadLoadFence();
    boolean isFront = frontId == id;
    VarHandle.loadLoadFence();
    return isFront ? name : super.nameOr(fallback, slot, id);
  }

  // The front comes first: if it is filed meanwhile, the scan of the arrays still finds it.
  @Override
  final void forEachLive(LongPredicate skipped, Visitor visitor) {
    long id = frontId;
    VarHandle.loadLoadFence();
    int slot = frontSlot;
    int size = frontSize;
    int birth = frontBirth;
    String name = frontName;
    VarHandle.loadLoadFence();
    if (id > 0 && frontId == id && !skipped.test(id)) {
      visitor.visit(this, slot, id, name, size, birth);
      super.forEachLive(other -> other == id || skipped.test(other), visitor);
    } else {
      super.forEachLive(skipped, visitor);
    }
  }

  // Without a fence the arrays may have been read before the front.
  private boolean wasJustFiled(int slot, long id) {
    VarHandle.loadLoadFence();
    return holdsFiled(slot, id);
  }
}
