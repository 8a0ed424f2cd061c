package dev.rsrc.internal.tracking;

import dev.rsrc.MisuseException;
import dev.rsrc.Resource;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds resources and takes them back. Names, helpers, events, waiting and the check of active
 * against max are done for it. Methods run under the pool lock unless they say otherwise.
 *
 * @param <R> what it hands out
 */
public abstract class Engine<R extends Resource> {
  protected final Tracker<R> tracker;

  protected Engine(Tracker<R> tracker) {
    this.tracker = tracker;
  }

  /** Its name for tools. Needs no lock. */
  protected abstract String kind();

  /** Creates an empty stripe. */
  protected abstract Stripe newStripe();

  /** Grants the request, or says what stands in its way. */
  protected abstract Outcome take(Request request);

  /**
   * Takes back the resource of a record that has just ended. One not reusable is never lent again.
   */
  protected abstract void giveBack(Stripe stripe, int slot, boolean reusable);

  /** A handle on a live record. Needs no lock for a record that no one else can end. */
  public final R handle(Stripe stripe, int slot) {
    return handle(stripe, slot, stripe.idAt(slot), stripe.nameAt(slot), stripe.sizeAt(slot));
  }

  /** As the other, for a caller that knows what the record says. */
  public abstract R handle(Stripe stripe, int slot, long id, String name, int size);

  /** Empties the stripes' caches, so that the next allocations are checked and counted. */
  protected abstract void recall();

  /**
   * Drops what is beyond the limits, or all that is idle once closed. Quick if there is nothing.
   */
  protected abstract void shed();

  /** Drops what is idle, and returns how much. */
  protected abstract long trim();

  /** Checks its invariants, and adds to the list what users have damaged. */
  protected abstract void verify(List<Damage> found);

  /** How many resources are ready to be handed out, given how many are live. */
  protected abstract long free(long active);

  /** The largest request that it could serve without growing. */
  protected abstract long largestFreeBlock(long active);

  /** The size of its blocks, or 0. Needs no lock. */
  public int blockSize() {
    return 0;
  }

  protected long reservedBytes() {
    return 0;
  }

  /** The lowest {@link #free} that the fast path has left behind, if it can be below the others. */
  protected long lowWater() {
    return Long.MAX_VALUE;
  }

  /** The peak of live resources that the fast path has reached, if it can pass the others. */
  protected long highWater() {
    return 0;
  }

  /** Forgets those two. */
  protected void resetPeaks() {}

  /** Prepares exact figures. Null if they can be read while the stripes keep going. No lock. */
  protected @Nullable Runnable beforeMeasuring() {
    return null;
  }

  /** Whether every operation must take the pool lock for now. */
  protected boolean needsPoolLock() {
    return false;
  }

  /** Whether threads may be spread over several stripes. Needs no lock. */
  protected boolean canUseManyStripes() {
    return true;
  }

  /** The pool that it draws its memory from, if that is one of ours. Needs no lock. */
  public @Nullable Tracker<?> source() {
    return null;
  }

  /** Whether memory is on its way back to that pool, which might refuse an order until then. */
  protected boolean isGivingBack() {
    return false;
  }

  /** Whether {@link #prepare} has anything to do. Needs no lock. */
  protected boolean prepares() {
    return false;
  }

  /** Without the lock: readies a resource for its new owner. False if it must never be lent. */
  protected boolean prepare(R resource, boolean fresh, Consumer<Damage> found) {
    return true;
  }

  /** Whether {@link #retire} has anything to do. Needs no lock. */
  protected boolean retires() {
    return false;
  }

  /** Without the lock: cleans up after the owner. False if it must never be lent again. */
  protected boolean retire(R resource, Consumer<Damage> found) {
    return true;
  }

  /** Bytes that were written where their writer had no right to. */
  public record Damage(MisuseException.Kind kind, String owner, int size, int offset) {}
}
