package dev.rsrc.internal.tracking;

import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A share of a pool that a thread can use without meeting others: a lock, a ledger, and whatever
 * free resources the engine keeps at hand. A resource is freed into the stripe that it came from.
 */
@SuppressWarnings("unused")
public abstract class Stripe extends Front {
  final Tracker<?> tracker;

  /** How often its threads had to go to other stripes. A racy count that only serves as a hint. */
  int borrowings;

  private long after1;
  private long after2;
  private long after3;
  private long after4;
  private long after5;
  private long after6;

  protected Stripe(Tracker<?> tracker) {
    super(tracker.unsynchronized);
    this.tracker = tracker;
  }

  /** A guess, from outside, at whether this stripe may still hand something out. */
  protected abstract boolean hasSpare();

  /** Allocates without the pool lock. Returns the slot of a live, filed record, or NONE. */
  final int take(String name, int size) {
    Pass pass = enter();
    if (pass == null) {
      return NONE;
    }
    try {
      fileFront();
      return openFiled(name, size);
    } finally {
      pass.exit();
    }
  }

  /** The fast path of a free. Returns false, having changed nothing, if there is more to it. */
  final boolean release(int slot, long id) {
    Pass pass = enter();
    if (pass == null) {
      return false;
    }
    try {
      if (isFront(id)) {
        endFront();
        return true;
      }
      if (!holdsUnclosed(slot, id)) {
        return false;
      }
      end(slot);
      keepLocal(slot);
      return true;
    } finally {
      pass.exit();
    }
  }

  /** As {@link #release}, and fires the event with what the record said last. */
  final boolean releaseAndAnnounce(TrackedPool<?> pool, int slot, long id) {
    Pass pass = enter();
    if (pass == null) {
      return false;
    }
    String name;
    int size;
    int birth;
    try {
      if (isDraft(id)) {
        fileFront();
      }
      if (isFront(id)) {
        name = frontName();
        size = frontSize();
        birth = frontBirth();
        endFront();
      } else if (holdsUnclosed(slot, id)) {
        name = nameAt(slot);
        size = sizeAt(slot);
        birth = birthAt(slot);
        end(slot);
        keepLocal(slot);
      } else {
        return false;
      }
    } finally {
      pass.exit();
    }
    Releases.announce(pool, id, name, size, birth);
    return true;
  }

  /** Renames the front, and returns its old name. Returns null if the resource is not there. */
  final @Nullable String renameFront(long id, String name) {
    Pass pass = isFront(id) ? enter() : null;
    if (pass == null) {
      return null;
    }
    try {
      if (!isFront(id)) {
        return null;
      }
      String oldName = frontName();
      nameFront(name);
      return oldName;
    } finally {
      pass.exit();
    }
  }

  /** Lets a scan see the drafts. A stripe that is shut has none. */
  final void fileDrafts() {
    VarHandle.acquireFence();
    Pass pass = hasDrafts() ? enter() : null;
    if (pass != null) {
      try {
        fileFront();
      } finally {
        pass.exit();
      }
    }
  }

  /** Enters, or takes the pool lock if the stripe is shut. Pass the result to {@link #letGo}. */
  public final @Nullable Pass hold() {
    Pass pass = enter();
    if (pass == null) {
      tracker.lock.acquire();
    } else {
      fileFront();
    }
    return pass;
  }

  public final void letGo(@Nullable Pass pass) {
    if (pass == null) {
      tracker.lock.release();
    } else {
      pass.exit();
    }
  }

  @Override
  final boolean awaitReopening() {
    return tracker.lock.awaitReopening();
  }

  @Override
  final void crowdedBy(long otherThread) {
    tracker.stripes.spreadOut(this, otherThread);
  }
}
