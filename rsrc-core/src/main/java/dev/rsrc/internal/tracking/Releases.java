package dev.rsrc.internal.tracking;

import dev.rsrc.MisuseException.Kind;
import dev.rsrc.Resource;
import dev.rsrc.internal.jfr.Flight;
import dev.rsrc.internal.report.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A free from beginning to end, for all that the fast path leaves out.
 *
 * <p>It has three steps. The record is marked as closing, which only one caller can do. The helper
 * and the engine's clean-up run with no lock held, while the resource is still readable. Then the
 * record ends, whatever they threw.
 *
 * @param <R> what is freed
 */
public final class Releases<R extends Resource> {
  private final Tracker<R> tracker;

  Releases(Tracker<R> tracker) {
    this.tracker = tracker;
  }

  /** Frees the resource, or reports that it was free already. */
  public void free(Handle handle, boolean reusable) {
    if (!tryFree(handle, reusable)) {
      tracker.incidents.misuse(
          handle.front(),
          Kind.DOUBLE_FREE,
          handle.name,
          Messages.doubleFree(handle.front().name(), handle.name, handle.id));
    }
  }

  /** Frees the resource, and returns false if it was free already. */
  public boolean tryFree(Handle handle, boolean reusable) {
    return tryFree(handle, reusable, tracker.frontOf(handle).callbacks().onFree());
  }

  /** Ends a record that stands for no resource of the helpers' type, so that they do not run. */
  public void endQuietly(Handle handle) {
    end(handle, true, false);
  }

  /** Fires the event of a free, while those are recorded. */
  static void announce(TrackedPool<?> pool, long id, String name, int size, int birth) {
    long held = Clock.millisBetween(birth, Clock.now());
    Flight.freed(pool.tracker.root, id, pool.qualify(name), size, held);
  }

  /** Frees a resource that never reached its owner, unless a helper has done so. */
  void freeAfterFailure(Handle handle, Throwable failure) {
    try {
      tryFree(handle, true, null);
    } catch (Throwable e) {
      suppress(e, failure);
    }
  }

  /** Takes back a record that was never announced, as if it had not been allocated. */
  void withdraw(Stripe stripe, int slot, long id, boolean reusable) {
    tracker.lock.acquireAsObserver();
    try {
      if (stripe.holdsUnclosed(slot, id)) {
        withdrawLocked(stripe, slot, reusable);
      }
    } finally {
      tracker.lock.release();
    }
  }

  void withdrawLocked(Stripe stripe, int slot, boolean reusable) {
    tracker.meter.noteWithdrawal();
    endLocked(stripe, slot, reusable);
  }

  private boolean tryFree(Handle handle, boolean reusable, @Nullable Consumer<? super R> helper) {
    if (helper == null && !tracker.engine.retires()) {
      return end(handle, reusable, false);
    }
    if (!markClosing(handle)) {
      return false;
    }
    R resource = tracker.resourceOf(handle);
    try {
      if (helper != null) {
        helper.accept(resource);
      }
    } catch (Throwable e) {
      try {
        retire(handle, reusable);
      } catch (Throwable second) {
        suppress(second, e);
      }
      throw e;
    }
    retire(handle, reusable);
    return true;
  }

  private void retire(Handle handle, boolean reusable) {
    List<Engine.Damage> found = List.of();
    boolean whole = true;
    try {
      if (tracker.engine.retires()) {
        found = new ArrayList<>(0);
        whole = tracker.engine.retire(tracker.resourceOf(handle), found::add);
      }
    } finally {
      end(handle, reusable && whole, true);
    }
    tracker.incidents.reportDamage(handle.front(), found);
  }

  @SuppressWarnings("ReferenceEquality")
  private static void suppress(Throwable second, Throwable first) {
    if (second != first) {
      first.addSuppressed(second);
    }
  }

  private boolean markClosing(Handle handle) {
    Pass pass = handle.holdStripe();
    try {
      boolean first = handle.stripe.holdsUnclosed(handle.slot, handle.id);
      if (first) {
        handle.stripe.markClosing(handle.slot);
      }
      return first;
    } finally {
      handle.letGo(pass);
    }
  }

  private boolean end(Handle handle, boolean reusable, boolean marked) {
    Pass pass = null;
    if (reusable) {
      pass = handle.holdStripe();
    } else {
      tracker.lock.acquire();
    }
    String name;
    int size;
    int birth;
    try {
      Stripe stripe = handle.stripe;
      int slot = handle.slot;
      if (!(marked ? stripe.holds(slot, handle.id) : stripe.holdsUnclosed(slot, handle.id))) {
        return false;
      }
      if (marked) {
        stripe.unmarkClosing(slot);
      }
      name = stripe.nameAt(slot);
      size = stripe.sizeAt(slot);
      birth = stripe.birthAt(slot);
      if (pass == null) {
        endLocked(stripe, slot, reusable);
      } else {
        stripe.end(slot);
        stripe.keepLocal(slot);
      }
    } finally {
      handle.letGo(pass);
    }
    if (Flight.recordsFrees()) {
      announce(handle.front(), handle.id, name, size, birth);
    }
    return true;
  }

  private void endLocked(Stripe stripe, int slot, boolean reusable) {
    stripe.end(slot);
    tracker.engine.giveBack(stripe, slot, reusable);
    tracker.admission.roomMade();
  }
}
