package dev.rsrc.internal.tracking;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One request for a resource, on its way through the slow path. */
public class Request {
  public final TrackedPool<?> pool;
  public final String name;
  public final int size;

  /** Whether the engine may answer PENDING. */
  boolean patient = true;

  /** Whether the resource was made for this very request. */
  boolean fresh;

  /** The count of changes at which it last began an order. */
  long orderedAt;

  /** Whether that order failed, so that only a later change makes another worth trying. */
  boolean starved;

  /** Whether its last refusal was at the limit of a child region. */
  boolean isAtChildsLimit;

  /** Why it last got nothing; null if it has only met other threads that were growing the pool. */
  Outcome.@Nullable Refusal lastRefusal;

  boolean firstTry = true;
  int overtaken;
  final Thread thread = Thread.currentThread();
  final Stripe home;
  volatile @Nullable Outcome answer;
  @Nullable Handle handle;
  private @Nullable Stripe stripe;
  private int slot;

  public Request(TrackedPool<?> pool, String name, int size) {
    this.pool = pool;
    this.name = name;
    this.size = size;
    this.home = pool.tracker.stripes.home();
  }

  /** The stripe of the requesting thread, whichever thread is serving it. */
  public final Stripe home() {
    return home;
  }

  public final boolean isPatient() {
    return patient;
  }

  /** Whether an order for this request has just finished, under this same hold of the lock. */
  public final boolean isFresh() {
    return fresh;
  }

  /** Whether it has ordered nothing yet and is not in line, so that an order may be a luxury. */
  public final boolean isFirstTry() {
    return firstTry;
  }

  /** For the engine: gives the request a record that is not live yet. */
  public final Outcome grant(Stripe grantedStripe, int grantedSlot) {
    stripe = grantedStripe;
    slot = grantedSlot;
    return Outcome.Signal.GRANTED;
  }

  /** For the engine: refuses at a limit that binds only one child region and its descendants. */
  public final Outcome refuseInChild(Outcome.Refusal refusal) {
    isAtChildsLimit = true;
    return refusal;
  }

  /** Whether granting it makes one more resource live. */
  public boolean addsResource() {
    return true;
  }

  /** Under the pool lock: makes the granted record live, and returns its handle. */
  protected Handle accept(Stripe grantedStripe, int grantedSlot) {
    grantedStripe.open(grantedSlot, name, size);
    try {
      return (Handle) pool.tracker.engine.handle(grantedStripe, grantedSlot);
    } catch (OutOfMemoryError e) {
      pool.tracker.releases.withdrawLocked(grantedStripe, grantedSlot, true);
      throw e;
    }
  }

  final void acceptGrant() {
    handle = accept(Objects.requireNonNull(stripe), slot);
  }
}
