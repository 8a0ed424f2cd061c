package dev.rsrc.internal.tracking;

import dev.rsrc.MisuseException;
import dev.rsrc.MisuseException.Kind;
import dev.rsrc.Pool;
import dev.rsrc.Resource;
import dev.rsrc.internal.jfr.Flight;
import dev.rsrc.internal.report.Messages;
import dev.rsrc.internal.report.Text;
import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Points at a ledger record, and is live for as long as that record holds its id. */
public abstract class Handle implements Resource {
  final long id;

  // These two change only when a resize moves the block, while its stripe is held.
  Stripe stripe;
  int slot;

  /** For messages once the record has gone to another owner. */
  String name;

  protected Handle(Stripe stripe, int slot, long id, String name) {
    this.stripe = stripe;
    this.slot = slot;
    this.id = id;
    this.name = name;
  }

  public final Stripe stripe() {
    return stripe;
  }

  public final int slot() {
    return slot;
  }

  @Override
  public final long id() {
    return id;
  }

  @Override
  public final String name() {
    return stripe.nameOr(name, slot, id);
  }

  @Override
  public final Pool<?> pool() {
    return front();
  }

  @Override
  public final boolean isLive() {
    VarHandle.acquireFence();
    return stripe.holds(slot, id);
  }

  @Override
  public final void rename(String newName) {
    if (!tryRename(newName)) {
      TrackedPool<?> pool = front();
      String message = Messages.useAfterFree(pool.name(), name, id);
      pool.tracker.incidents.misuse(pool, Kind.USE_AFTER_FREE, name, message);
    }
  }

  /** Renames it, and returns false if it is free. */
  public final boolean tryRename(String newName) {
    Objects.requireNonNull(newName, "name");
    String oldName = stripe.renameFront(id, newName);
    if (oldName == null) {
      oldName = renameFiled(newName);
      if (oldName == null) {
        return false;
      }
    }
    name = newName;
    if (Flight.recordsRenames()) {
      TrackedPool<?> pool = front();
      Flight.renamed(pool.tracker.root, id, pool.qualify(oldName), pool.qualify(newName));
    }
    return true;
  }

  @Override
  public final void close() {
    try {
      boolean done =
          stripe.tracker.freesPlainly()
              && (Flight.recordsFrees()
                  ? SlowPath.releaseAndAnnounce(front(), stripe, slot, id)
                  : stripe.release(slot, id));
      if (!done) {
        SlowPath.free(this);
      }
    } finally {
      // A sampled handle must not look abandoned while it is being freed.
      Reference.reachabilityFence(this);
    }
  }

  /** Fires the event of its allocation. */
  public final void announce() {
    if (Flight.recordsAllocations()) {
      SlowPath.announce(front(), id, name, size());
    }
  }

  /** Its size in bytes, if it has any. */
  public int size() {
    return 0;
  }

  @Override
  public String toString() {
    return Text.quote(name()) + " #" + id + (isLive() ? "" : " (freed)");
  }

  /** The pool, or the child region, that it was asked of. */
  public TrackedPool<?> front() {
    return stripe.tracker.root;
  }

  /** Reports an access after free, for the caller to throw. */
  public final MisuseException usedAfterFree() {
    TrackedPool<?> pool = front();
    return pool.tracker.incidents.failedAccess(
        pool, Kind.USE_AFTER_FREE, name, Messages.useAfterFree(pool.name(), name, id));
  }

  /** Holds the stripe that its record is in, which then cannot change until {@link #letGo}. */
  public final @Nullable Pass holdStripe() {
    while (true) {
      Stripe expected = stripe;
      Pass pass = expected.hold();
      if (pass == null || expected == stripe) {
        return pass;
      }
      pass.exit();
    }
  }

  public final void letGo(@Nullable Pass pass) {
    stripe.letGo(pass);
  }

  protected final void requireLive() {
    if (!stripe.holds(slot, id)) {
      throw usedAfterFree();
    }
  }

  /** Ends it for good, instead of for reuse. */
  protected final void closeForGood() {
    try {
      stripe.tracker.releases.free(this, false);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /** While its stripe is held: follows its record to another slot. */
  protected final void relocate(Stripe newStripe, int newSlot) {
    stripe = newStripe;
    slot = newSlot;
    newStripe.tracker.sampler.follow(this);
  }

  /** Returns the old name, or null if it is free. */
  private @Nullable String renameFiled(String newName) {
    Pass pass = holdStripe();
    try {
      if (!stripe.holdsFiled(slot, id)) {
        return null;
      }
      String oldName = stripe.nameAt(slot);
      stripe.setName(slot, newName);
      return oldName;
    } finally {
      letGo(pass);
    }
  }
}
