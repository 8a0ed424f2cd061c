package dev.rsrc.internal.tracking;

import static dev.rsrc.internal.tracking.Outcome.Signal.CLOSED;
import static dev.rsrc.internal.tracking.Outcome.Signal.GRANTED;
import static dev.rsrc.internal.tracking.Outcome.Signal.PENDING;

import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.internal.jfr.Flight;
import dev.rsrc.internal.tracking.Outcome.Order;
import dev.rsrc.internal.tracking.Outcome.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Puts requests to the engine under the pool lock, fetches what it orders, and lets them wait. */
public final class Admission {
  /** How long a request that does not wait for frees will wait for another thread's order. */
  private static final long PATIENCE_NANOS = 1_000_000_000;

  private final Tracker<?> tracker;
  private final WaitLine line = new WaitLine();

  /** Pools that draw from this one and have requests waiting; once for each such request. */
  private final List<Admission> dependants = new ArrayList<>();

  private @Nullable CountDownLatch nextChange;
  private long changes;

  Admission(Tracker<?> tracker) {
    this.tracker = tracker;
  }

  /** Under the pool lock: notes that there may be room that was not there before. */
  public void roomMade() {
    changes++;
    wakePatientRequests();
    if (!dependants.isEmpty()) {
      dependants.stream().distinct().forEach(other -> tracker.lock.defer(other::sourceMadeRoom));
    }
  }

  /** Under the pool lock: wakes the requests to a pool or region that has just closed. */
  public void dismissClosed() {
    line.dismissClosed();
    roomMade();
  }

  /** Tries without waiting for a free. Returns GRANTED, CLOSED or a refusal. */
  Outcome attempt(Request request) {
    long deadline = 0;
    while (true) {
      Outcome outcome;
      CountDownLatch change = null;
      tracker.lock.acquire();
      try {
        outcome = begin(ask(request), request);
        if (outcome == PENDING) {
          change = nextChange = nextChange == null ? new CountDownLatch(1) : nextChange;
        }
      } finally {
        tracker.lock.release();
      }
      outcome = fulfil(outcome, request);
      if (outcome != PENDING) {
        return outcome;
      }
      if (change != null) {
        deadline = deadline == 0 ? System.nanoTime() + PATIENCE_NANOS : deadline;
        request.patient = awaitUninterruptibly(change, deadline);
      }
    }
  }

  /** As {@link #attempt}, but returns PENDING rather than wait or go ahead of the line unfairly. */
  Outcome attemptInTurn(Request request) {
    Outcome outcome = PENDING;
    tracker.lock.acquire();
    try {
      if (line.mayBeOvertaken()) {
        outcome = begin(ask(request), request);
        if (outcome == GRANTED || outcome instanceof Order) {
          line.noteOvertaken();
        }
      }
    } finally {
      tracker.lock.release();
    }
    return fulfil(outcome, request);
  }

  /** Waits in line. Returns GRANTED, CLOSED, a refusal by the JVM, or PENDING at the deadline. */
  Outcome await(Request request, long deadline) throws InterruptedException {
    Object event = Flight.beginWait();
    watchSource(true);
    try {
      // The source may have made room before it was watched.
      request.starved &= tracker.engine.source() == null;
      while (true) {
        Outcome answer = standInLine(request, deadline);
        if (answer == null) {
          return PENDING;
        }
        Outcome outcome = fulfil(answer, request);
        if (outcome == GRANTED || outcome == CLOSED || isFatal(outcome, request)) {
          return outcome;
        }
      }
    } finally {
      watchSource(false);
      Refusal why = request.lastRefusal;
      if (why == null) {
        Flight.endWait(event, tracker.root, request.name, "GROWING", "", 0);
      } else {
        Flight.endWait(
            event, tracker.root, request.name, why.reason().name(), why.setting(), why.limit());
      }
    }
  }

  /** Whether the JVM refused memory and there is no handler, which makes it an error. */
  static boolean isFatal(Outcome outcome, Request request) {
    return outcome instanceof Refusal refusal
        && refusal.reason() == Reason.OUT_OF_MEMORY
        && (refusal.cause() == null || refusal.cause() instanceof OutOfMemoryError)
        && request.pool.callbacks().onOutOfMemory() == null;
  }

  /** Under the pool lock: how many requests wait for the pools or regions that pass the test. */
  public long waitingFor(Predicate<TrackedPool<?>> pools) {
    return line.count(request -> pools.test(request.pool));
  }

  int waiting() {
    return line.size();
  }

  boolean needsPoolLock() {
    return !line.isEmpty() || !dependants.isEmpty();
  }

  void serveLine() {
    if (line.needsServing()) {
      line.serve(this::answerInLine);
    }
  }

  private @Nullable Outcome answerInLine(Request request) {
    Outcome outcome = ask(request);
    if (outcome instanceof Order) {
      return request.starved && request.orderedAt == changes ? null : begin(outcome, request);
    }
    return outcome == GRANTED || outcome == CLOSED ? outcome : null;
  }

  private Outcome ask(Request request) {
    Outcome outcome = decide(request);
    if (outcome instanceof Refusal refusal) {
      request.lastRefusal = refusal;
    }
    return outcome;
  }

  private Outcome decide(Request request) {
    if (request.pool.isClosed()) {
      return CLOSED;
    }
    request.isAtChildsLimit = false;
    try {
      long max = tracker.max();
      if (max > 0 && request.addsResource() && tracker.stripes.active() >= max) {
        return Refusal.atMax(max);
      }
      Outcome outcome = tracker.engine.take(request);
      if (outcome == GRANTED) {
        request.acceptGrant();
        tracker.meter.noteAllocation();
      } else if (outcome instanceof Order && request.patient && tracker.engine.isGivingBack()) {
        return PENDING;
      }
      return outcome;
    } catch (OutOfMemoryError e) {
      return Refusal.NO_HEAP;
    }
  }

  private Outcome begin(Outcome outcome, Request request) {
    if (outcome instanceof Order order) {
      order.begin();
      request.orderedAt = changes;
      request.firstTry = false;
    }
    return outcome;
  }

  private Outcome fulfil(Outcome first, Request request) {
    Outcome outcome = first;
    while (outcome instanceof Order order) {
      outcome = fetch(order, request);
    }
    return outcome;
  }

  private Outcome fetch(Order order, Request request) {
    Refusal refusal;
    try {
      refusal = order.fetch();
    } catch (OutOfMemoryError e) {
      refusal = refusalBy(e);
    } catch (Throwable e) {
      tracker.lock.acquireAsObserver();
      try {
        finish(order);
      } finally {
        tracker.lock.release();
      }
      throw e;
    }
    // Without the caller's lock, which could throw and leave the order unfinished for good.
    tracker.lock.acquireAsObserver();
    try {
      try {
        finish(order);
      } catch (OutOfMemoryError e) {
        refusal = refusalBy(e);
      }
      request.starved = refusal != null;
      request.fresh = refusal == null;
      Outcome outcome = ask(request);
      request.fresh &= outcome == GRANTED;
      if (refusal == null) {
        roomMade();
        return begin(outcome, request);
      }
      request.lastRefusal = refusal;
      return outcome == GRANTED || outcome == CLOSED ? outcome : refusal;
    } finally {
      tracker.lock.release();
    }
  }

  private void finish(Order order) {
    wakePatientRequests();
    order.finish();
  }

  private static Refusal refusalBy(OutOfMemoryError error) {
    try {
      return new Refusal(Reason.OUT_OF_MEMORY, "", 0, error);
    } catch (OutOfMemoryError again) {
      return Refusal.NO_HEAP;
    }
  }

  /** Returns the answer, or null at the deadline. An answer wins over an interrupt. */
  private @Nullable Outcome standInLine(Request request, long deadline)
      throws InterruptedException {
    tracker.lock.acquire();
    try {
      request.firstTry = false;
      line.join(request);
    } finally {
      tracker.lock.release();
    }
    while (request.answer == null && !Thread.currentThread().isInterrupted()) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        break;
      }
      LockSupport.parkNanos(request.pool, left);
    }
    if (request.answer == null) {
      tracker.lock.acquireAsObserver();
      try {
        line.leave(request);
      } finally {
        tracker.lock.release();
      }
    }
    Outcome answer = request.answer;
    if (answer == null && Thread.interrupted()) {
      throw new InterruptedException();
    }
    return answer;
  }

  private void wakePatientRequests() {
    if (nextChange != null) {
      nextChange.countDown();
      nextChange = null;
    }
  }

  private void watchSource(boolean watch) {
    Tracker<?> source = tracker.engine.source();
    if (source != null) {
      source.lock.acquireAsObserver();
      try {
        if (watch) {
          source.admission.dependants.add(this);
        } else {
          source.admission.dependants.remove(this);
        }
      } finally {
        source.lock.release();
      }
      source.admission.watchSource(watch);
    }
  }

  private void sourceMadeRoom() {
    tracker.lock.acquireAsObserver();
    try {
      roomMade();
    } finally {
      tracker.lock.release();
    }
  }

  private static boolean awaitUninterruptibly(CountDownLatch latch, long deadline) {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          long left = deadline - System.nanoTime();
          return left > 0 && latch.await(left, TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
