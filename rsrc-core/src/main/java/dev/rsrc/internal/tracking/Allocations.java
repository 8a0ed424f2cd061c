package dev.rsrc.internal.tracking;

import static dev.rsrc.internal.tracking.Outcome.Signal.CLOSED;
import static dev.rsrc.internal.tracking.Outcome.Signal.GRANTED;

import dev.rsrc.OutOfMemoryHandler;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.Resource;
import dev.rsrc.internal.report.Messages;
import dev.rsrc.internal.tracking.Outcome.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An allocation from beginning to end, for all that the fast path leaves out: other stripes, the
 * out-of-memory handler, time-outs, preparing, sampling and {@code onAllocate}.
 *
 * @param <R> what is allocated
 */
public final class Allocations<R extends Resource> {
  private static final int MAX_RETRIES = 16;

  /** After this many trips to other stripes, a thread has some of their resources moved over. */
  private static final int BORROWINGS_BEFORE_MOVING = 16;

  private final Tracker<R> tracker;
  private final Set<Thread> inHandler = ConcurrentHashMap.newKeySet();

  Allocations(Tracker<R> tracker) {
    this.tracker = tracker;
  }

  /** Makes a record live and no more. Returns null, if asked to, in place of throwing a refusal. */
  @Nullable Handle claim(TrackedPool<R> pool, String name, int size, boolean orNull) {
    Handle borrowed = borrow(name, size);
    return borrowed != null ? borrowed : claim(new Request(pool, name, size), orNull);
  }

  /** As the other, but always under the pool lock. */
  public @Nullable Handle claim(Request request, boolean orNull) {
    Outcome outcome = tracker.admission.attempt(request);
    for (int retries = 0; retries < MAX_RETRIES && handlerWantsRetry(outcome, request); retries++) {
      outcome = tracker.admission.attempt(request);
    }
    return conclude(outcome, request, orNull);
  }

  /** Allocates without waiting for a free, and fills the resource before any helper sees it. */
  public @Nullable R allocate(
      TrackedPool<R> pool, String name, int size, boolean orNull, @Nullable Consumer<R> fill) {
    while (true) {
      Handle handle = takeNearby(name, size);
      boolean fresh = false;
      if (handle == null) {
        Request request = new Request(pool, name, size);
        handle = claim(request, orNull);
        fresh = request.fresh;
      }
      if (handle == null) {
        return null;
      }
      if (prepare(pool, handle, fresh)) {
        return handOut(pool, handle, fill);
      }
    }
  }

  /** Allocates, waiting for as long as the time-out allows. */
  R allocate(TrackedPool<R> pool, String name, int size, long timeoutNanos)
      throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    long deadline = 0;
    while (true) {
      Handle handle = takeNearby(name, size);
      boolean fresh = false;
      if (handle == null) {
        deadline = deadline == 0 ? System.nanoTime() + timeoutNanos : deadline;
        Request request = new Request(pool, name, size);
        handle = Objects.requireNonNull(conclude(waitFor(request, deadline), request, false));
        fresh = request.fresh;
      }
      if (prepare(pool, handle, fresh)) {
        return handOut(pool, handle, null);
      }
    }
  }

  /** Undoes an allocation for whose handle the heap had no room. */
  public OutOfMemoryError abandon(Stripe stripe, int slot, long id, OutOfMemoryError error) {
    tracker.releases.withdraw(stripe, slot, id, true);
    return error;
  }

  private Outcome waitFor(Request request, long deadline) throws InterruptedException {
    Outcome outcome = tracker.admission.attemptInTurn(request);
    for (int retries = 0; retries < MAX_RETRIES && handlerWantsRetry(outcome, request); retries++) {
      outcome = tracker.admission.attemptInTurn(request);
    }
    if (!isFinal(outcome, request) && deadline - System.nanoTime() > 0) {
      outcome = tracker.admission.await(request, deadline);
    } else if (outcome instanceof Refusal) {
      return outcome;
    }
    if (isFinal(outcome, request)) {
      return outcome;
    }
    // A last try, out of turn, so that a request is refused only if the pool has nothing for it.
    request.patient = false;
    return tracker.admission.attempt(request);
  }

  private static boolean isFinal(Outcome outcome, Request request) {
    return outcome == GRANTED || outcome == CLOSED || Admission.isFatal(outcome, request);
  }

  private @Nullable Handle conclude(Outcome outcome, Request request, boolean orNull) {
    if (outcome instanceof Refusal refusal) {
      tracker.incidents.refuse(request, refusal, orNull);
      return null;
    }
    if (outcome == CLOSED) {
      throw new IllegalStateException(Messages.closed(request.pool.name(), request.name));
    }
    return request.handle;
  }

  private boolean handlerWantsRetry(Outcome outcome, Request request) {
    OutOfMemoryHandler handler = request.pool.callbacks().onOutOfMemory();
    if (handler == null
        || !(outcome instanceof Refusal refusal)
        || refusal.reason() == Reason.LIMIT
        || !inHandler.add(Thread.currentThread())) {
      return false;
    }
    try {
      return handler.retry(request.pool, request.size);
    } catch (Throwable e) {
      tracker.incidents.noteRefusal(request, refusal);
      throw e;
    } finally {
      inHandler.remove(Thread.currentThread());
    }
  }

  private @Nullable Handle takeNearby(String name, int size) {
    Handle handle = takeFrom(tracker.stripes.home(), name, size);
    return handle != null ? handle : borrow(name, size);
  }

  private @Nullable Handle borrow(String name, int size) {
    List<Stripe> all = tracker.stripes.all();
    Stripe home = tracker.stripes.home();
    if (all.size() == 1 || home.hasSpare() || ++home.borrowings % BORROWINGS_BEFORE_MOVING == 0) {
      return null;
    }
    int start = (int) (Stripes.currentThreadId() & 0xff);
    for (int step = 0; step < all.size(); step++) {
      Stripe other = all.get((start + step) % all.size());
      Handle handle = other.hasSpare() ? takeFrom(other, name, size) : null;
      if (handle != null) {
        return handle;
      }
    }
    return null;
  }

  private @Nullable Handle takeFrom(Stripe stripe, String name, int size) {
    int slot = stripe.take(name, size);
    try {
      return slot == Ledger.NONE ? null : (Handle) tracker.engine.handle(stripe, slot);
    } catch (OutOfMemoryError e) {
      throw abandon(stripe, slot, stripe.idAt(slot), e);
    }
  }

  private boolean prepare(TrackedPool<R> pool, Handle handle, boolean fresh) {
    if (!tracker.engine.prepares()) {
      return true;
    }
    List<Engine.Damage> found = new ArrayList<>(0);
    boolean usable = false;
    // Another thread may end a region at any time, and pass these bytes on to someone else.
    boolean mayEnd = pool.endsItsResources();
    Pass pass = mayEnd ? handle.holdStripe() : null;
    try {
      usable =
          (mayEnd && !handle.stripe.holdsUnclosed(handle.slot, handle.id))
              || tracker.engine.prepare(tracker.resourceOf(handle), fresh, found::add);
    } finally {
      if (mayEnd) {
        handle.letGo(pass);
      }
      if (!usable) {
        tracker.releases.withdraw(handle.stripe, handle.slot, handle.id, false);
      }
    }
    tracker.incidents.reportDamage(pool, found);
    return usable;
  }

  private R handOut(TrackedPool<R> pool, Handle handle, @Nullable Consumer<R> fill) {
    R resource = tracker.resourceOf(handle);
    try {
      handle.announce();
      tracker.sampler.consider(handle);
      if (fill != null) {
        fill.accept(resource);
      }
      Consumer<? super R> helper = pool.callbacks().onAllocate();
      if (helper != null) {
        helper.accept(resource);
      }
    } catch (Throwable e) {
      tracker.releases.freeAfterFailure(handle, e);
      throw e;
    }
    return resource;
  }
}
