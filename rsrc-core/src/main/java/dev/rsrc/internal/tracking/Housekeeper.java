package dev.rsrc.internal.tracking;

import dev.rsrc.internal.report.Log;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The library's one thread, alive while any pool is open. It keeps the {@link Clock} and does the
 * {@link Chore}s.
 *
 * <p>A chore may run a user's callback, which may never return. So the thread leaves its post for
 * that time: the clock reads the real one, and if other chores are scheduled, a successor takes
 * over and the old thread ends with the callback.
 */
final class Housekeeper implements Runnable {
  private static final ReentrantLock LOCK = new ReentrantLock();
  private static final TreeSet<Chore> CHORES = new TreeSet<>();
  private static final long FAREWELL_MILLIS = 1000;

  private static boolean wanted;
  private static @Nullable Thread onDuty;

  private Housekeeper() {}

  static void start() {
    LOCK.lock();
    try {
      wanted = true;
      fillPost();
    } finally {
      LOCK.unlock();
    }
  }

  /** Ends the thread, and waits for that unless it is inside a callback. */
  static void stop() {
    Thread leaving;
    LOCK.lock();
    try {
      wanted = false;
      leaving = onDuty;
      leavePost();
      CHORES.removeIf(chore -> !chore.repeats);
    } finally {
      LOCK.unlock();
    }
    if (leaving != null) {
      LockSupport.unpark(leaving);
      try {
        leaving.join(FAREWELL_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  static void schedule(Chore chore) {
    LOCK.lock();
    try {
      if (!chore.cancelled && (wanted || chore.repeats)) {
        chore.postpone();
        CHORES.add(chore);
        fillPost();
      }
    } finally {
      LOCK.unlock();
    }
  }

  static void cancel(Chore chore) {
    LOCK.lock();
    try {
      CHORES.remove(chore);
    } finally {
      LOCK.unlock();
    }
  }

  @Override
  public void run() {
    while (holdsPost()) {
      try {
        Chore due = takeDue();
        if (due == null) {
          LockSupport.parkNanos(Clock.TICK_NANOS);
        } else {
          perform(due);
        }
      } catch (Throwable e) {
        Log.warn("A background task of rsrc failed.", e);
      }
      // A callback may have set the flag, which would end every later park at once.
      Thread.interrupted();
    }
  }

  private static boolean holdsPost() {
    LOCK.lock();
    try {
      boolean holds = Thread.currentThread().equals(onDuty);
      if (holds) {
        Clock.advance();
      }
      return holds;
    } finally {
      LOCK.unlock();
    }
  }

  private static @Nullable Chore takeDue() {
    LOCK.lock();
    try {
      boolean isDue = !CHORES.isEmpty() && CHORES.first().dueAt - System.nanoTime() <= 0;
      return isDue ? CHORES.pollFirst() : null;
    } finally {
      LOCK.unlock();
    }
  }

  private static void perform(Chore chore) {
    try {
      Runnable work = chore.cancelled ? null : chore.check.get();
      if (work != null) {
        stepAway();
        work.run();
      }
    } finally {
      comeBack();
      if (chore.repeats) {
        schedule(chore);
      }
    }
  }

  private static void stepAway() {
    LOCK.lock();
    try {
      if (Thread.currentThread().equals(onDuty)) {
        leavePost();
        if (!CHORES.isEmpty()) {
          fillPost();
        }
      }
    } finally {
      LOCK.unlock();
    }
  }

  private static void comeBack() {
    LOCK.lock();
    try {
      if (wanted && onDuty == null) {
        onDuty = Thread.currentThread();
      }
    } finally {
      LOCK.unlock();
    }
  }

  private static void leavePost() {
    onDuty = null;
    Clock.leaveUnattended();
  }

  private static void fillPost() {
    if (wanted && onDuty == null) {
      try {
        Thread thread = newThread();
        thread.setDaemon(true);
        thread.setContextClassLoader(Housekeeper.class.getClassLoader());
        thread.start();
        onDuty = thread;
      } catch (RuntimeException | OutOfMemoryError e) {
        Log.warn("rsrc could not start its thread. Pools work, but background tasks wait.", e);
      }
    }
  }

  // Before Java 24 a new thread keeps the class loaders on its creator's stack, unless privileged.
  @SuppressWarnings("removal")
  private static Thread newThread() {
    return Runtime.version().feature() < 24
        ? AccessController.doPrivileged((PrivilegedAction<Thread>) Housekeeper::newUnrelatedThread)
        : newUnrelatedThread();
  }

  private static Thread newUnrelatedThread() {
    return new Thread(null, new Housekeeper(), "rsrc-housekeeper", 0, false);
  }
}
