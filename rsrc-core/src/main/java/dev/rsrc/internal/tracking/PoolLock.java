package dev.rsrc.internal.tracking;

import dev.rsrc.internal.report.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The lock for all that the fast path cannot do. Its holder has every stripe shut, and so has the
 * whole pool to itself. It is never taken twice, and no user code runs under it.
 *
 * <p>Stripes stay shut between holders while each free needs a look at the whole pool: for example
 * while requests wait, or while the pool is above a lowered limit.
 */
public final class PoolLock {
  private static final int SPINS = 64;

  private final Tracker<?> tracker;
  private final @Nullable Lock callersLock;
  private final ReentrantLock mutex = new ReentrantLock();
  private boolean shut = true;
  private volatile boolean staysShut = true;
  private @Nullable Lock callersLockHeld;
  private @Nullable List<Runnable> deferred;

  PoolLock(Tracker<?> tracker, @Nullable Lock callersLock) {
    this.tracker = tracker;
    this.callersLock = callersLock;
  }

  /** Takes the caller's lock, if the pool was given one, and then this one. */
  public void acquire() {
    Lock outer = callersLock;
    if (outer == null) {
      acquireAsObserver();
      return;
    }
    outer.lock();
    try {
      acquireAsObserver();
    } catch (RuntimeException | Error e) {
      outer.unlock();
      throw e;
    }
    callersLockHeld = outer;
  }

  /** Leaves out the caller's lock, which the application may hold for any length of time. */
  public void acquireAsObserver() {
    mutex.lock();
    if (shut) {
      return;
    }
    List<Stripe> stripes = tracker.stripes.all();
    int done = 0;
    try {
      for (; done < stripes.size(); done++) {
        stripes.get(done).shut();
        stripes.get(done).fileFront();
      }
    } catch (RuntimeException | Error e) {
      reopen(done);
      mutex.unlock();
      throw e;
    }
    shut = true;
  }

  /** Serves those who wait, drops what is surplus, unlocks, and then runs what was deferred. */
  public void release() {
    Runnable rest = releaseLeavingDeferred();
    if (rest != null) {
      rest.run();
    }
  }

  /** As {@link #release}, but returns what was deferred for the caller to run. */
  public @Nullable Runnable releaseLeavingDeferred() {
    Lock outer = callersLockHeld;
    callersLockHeld = null;
    List<Runnable> tasks;
    try {
      settle();
      boolean stays = callersLock != null || tracker.needsPoolLock();
      if (stays != staysShut) {
        staysShut = stays;
      }
      if (!stays) {
        shut = false;
        reopen(tracker.stripes.all().size());
      }
      tasks = deferred;
      deferred = null;
    } finally {
      mutex.unlock();
      if (outer != null) {
        outer.unlock();
      }
    }
    return tasks == null ? null : () -> tasks.forEach(PoolLock::runLogged);
  }

  /** Has the holder run this once it has unlocked. What the task throws is logged. */
  public void defer(Runnable task) {
    if (deferred == null) {
      deferred = new ArrayList<>();
    }
    deferred.add(task);
  }

  /** Reads what the pool lock guards, while the stripes keep going. */
  <T> T glance(Supplier<T> reader) {
    mutex.lock();
    try {
      return reader.get();
    } finally {
      mutex.unlock();
    }
  }

  boolean awaitReopening() {
    for (int spin = 0; spin < SPINS && !staysShut && mutex.isLocked(); spin++) {
      Thread.onSpinWait();
    }
    return !staysShut && glance(() -> !shut);
  }

  // The holder's own work is done, so a full heap here must not make it fail. The next holder tries
  // again.
  private void settle() {
    try {
      tracker.settle();
    } catch (OutOfMemoryError e) {
      Log.warn("A pool had no heap for its housekeeping.", e);
    }
  }

  private void reopen(int count) {
    for (int index = 0; index < count; index++) {
      tracker.stripes.all().get(index).reopen();
    }
  }

  private static void runLogged(Runnable task) {
    try {
      task.run();
    } catch (Throwable e) {
      Log.warn("A pool failed to give something back.", e);
    }
  }
}
