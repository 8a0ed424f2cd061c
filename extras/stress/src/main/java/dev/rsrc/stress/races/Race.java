package dev.rsrc.stress.races;

import dev.rsrc.Pools;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Two threads' parts and a referee. An instance is one round, with pools of its own. */
abstract class Race {
  private static final int LONGEST_DELAY_BITS = 8;

  static {
    // The library starts its thread with the first pool and ends it with the last.
    Pools.dynamic("anchor").build();
  }

  private final List<Subject> subjects = new ArrayList<>(1);
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  /** What one thread does. */
  interface Part {
    void run() throws Exception;
  }

  abstract void first() throws Exception;

  abstract void second() throws Exception;

  /** After both parts: checks the round, frees what is held, and says in which order it went. */
  abstract String referee();

  static void require(boolean holds, String promise) {
    if (!holds) {
      throw new AssertionError(promise);
    }
  }

  static void requireClosed(IllegalStateException refusal) {
    if (!String.valueOf(refusal.getMessage()).contains("closed")) {
      throw refusal;
    }
  }

  /** Yields, since the thread that it waits for may need this processor. */
  @SuppressWarnings("ThreadPriorityCheck")
  static void spinUntil(BooleanSupplier condition) {
    for (int spins = 1; !condition.getAsBoolean(); spins++) {
      if (spins % 256 == 0) {
        Thread.yield();
      }
      Thread.onSpinWait();
    }
  }

  /** Opens a pool of one of these kinds, which is audited and closed when the round is judged. */
  final Subject open(List<Kind> kinds, int max) {
    return open(kinds, Layout.any(), max);
  }

  final Subject open(List<Kind> kinds, Layout layout, int max) {
    Kind kind = kinds.get(ThreadLocalRandom.current().nextInt(kinds.size()));
    Subject subject = new Subject(kind, layout, max);
    subjects.add(subject);
    return subject;
  }

  /** Runs a thread's part after a random delay, so that rounds meet at every point of it. */
  final void play(Part part) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    for (int spin = random.nextInt(1 << random.nextInt(LONGEST_DELAY_BITS)); spin > 0; spin--) {
      Thread.onSpinWait();
    }
    attempt(part);
  }

  /** Returns "ok" and the referee's word, or which promise broke on which kind of pool. */
  final String verdict() {
    StringBuilder order = new StringBuilder();
    if (failure.get() == null) {
      attempt(() -> order.append(referee()));
    }
    for (Subject subject : subjects) {
      attempt(subject::audit);
      attempt(subject::dispose);
    }
    Throwable broken = failure.get();
    return broken == null ? "ok: " + order : "broken on " + subjects + ": " + describe(broken);
  }

  private void attempt(Part part) {
    try {
      part.run();
    } catch (Throwable e) {
      failure.compareAndSet(null, e);
    }
  }

  private static String describe(Throwable broken) {
    StackTraceElement[] stack = broken.getStackTrace();
    String what = broken.toString().lines().findFirst().orElseThrow();
    return broken instanceof AssertionError
        ? "it is not true that " + broken.getMessage()
        : what + (stack.length == 0 ? "" : " at " + stack[0]);
  }
}
