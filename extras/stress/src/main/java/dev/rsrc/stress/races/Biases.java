package dev.rsrc.stress.races;

import dev.rsrc.internal.tracking.Levers;
import dev.rsrc.internal.tracking.Pass;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The owner of a biased stripe enters without a fence, so these rounds revoke the bias while the
 * owner keeps entering. A round fails if there was no bias to revoke.
 */
final class Biases {
  /** The owner stops by itself, so that a round also ends soon on a busy machine. */
  private static final int MOST_ENTRIES = 2_000;

  private Biases() {}

  /**
   * The bare lock guards a plain counter. Before each entry the owner writes to memory that is not
   * in its cache, which holds back the store that marks the bias as held.
   */
  static final class RevokeAgainstEnter extends Race {
    private static final int COLD_LONGS = 1 << 22;
    private static final long[] COLD = new long[COLD_LONGS];

    private final Levers.BareLock lock = new Levers.BareLock();
    private volatile boolean started;
    private volatile boolean revoked;
    private long ownersEntries;
    private long guarded;

    @Override
    void first() {
      try {
        Levers.refundHandshakes();
        increment();
        require(lock.isMine(), "the lock is biased");
      } finally {
        started = true;
      }
      ownersEntries = 1L + keepEntering(ThreadLocalRandom.current().nextInt());
    }

    @Override
    void second() {
      spinUntil(() -> started);
      play(this::increment);
      revoked = true;
    }

    @Override
    String referee() {
      require(guarded == ownersEntries + 1, "one thread at a time is inside a stripe");
      return ownersEntries > MOST_ENTRIES ? "revoked at rest" : "revoked in use";
    }

    private int keepEntering(int seed) {
      int entries = 0;
      for (int place = seed; entries < MOST_ENTRIES && !revoked; entries++) {
        place = place * 1_664_525 + 1_013_904_223;
        COLD[(place >>> 8) % COLD_LONGS] = entries;
        increment();
      }
      return entries;
    }

    private void increment() {
      Pass pass = Objects.requireNonNull(lock.enter());
      guarded++;
      pass.exit();
    }
  }

  /** Another thread allocates from a pool whose owner is on the fast path. */
  static final class RevokeByAllocate extends Race {
    private final Subject subject = open(Kind.BIASABLE, Layout.ONE_STRIPE, 2);
    private final Owner owner = new Owner(subject);

    @Override
    void first() {
      owner.churn();
    }

    @Override
    void second() {
      owner.disturb(() -> subject.churn("other", 4));
    }

    @Override
    String referee() {
      return owner.outcome();
    }
  }

  /** Another thread looks at a pool and changes it, as it may even if that is unsynchronized. */
  static final class RevokeByObserver extends Race {
    private final Subject subject =
        open(
            List.of(Kind.FIXED_UNSYNCHRONIZED, Kind.VARIABLE_BOUNDED, Kind.OBJECTS),
            Layout.ONE_STRIPE,
            2);
    private final Owner owner = new Owner(subject);

    @Override
    void first() {
      owner.churn();
    }

    @Override
    void second() {
      owner.disturb(
          () -> {
            subject.pool.verify();
            subject.pool.setMax(1);
            subject.pool.trim();
          });
    }

    @Override
    String referee() {
      return owner.outcome();
    }
  }

  /** The owner is a thread that may end at any point, and a virtual one where there are those. */
  static final class RevokeFromPassingThread extends Race {
    private final Subject subject = open(Kind.BIASABLE, Layout.ONE_STRIPE, 2);
    private final Owner owner = new Owner(subject);

    @Override
    void first() throws ReflectiveOperationException, InterruptedException {
      Runnable part = () -> play(owner::churn);
      Thread thread;
      if (Runtime.version().feature() >= 21) {
        Method start = Thread.class.getMethod("startVirtualThread", Runnable.class);
        thread = (Thread) start.invoke(null, part);
      } else {
        thread = new Thread(part);
        thread.start();
      }
      thread.join();
    }

    @Override
    void second() {
      owner.disturb(() -> subject.churn("other", 4));
    }

    @Override
    String referee() {
      return owner.outcome();
    }
  }

  /** A thread that gets a pool's bias, and uses it until the other is done. */
  private static final class Owner {
    private final Subject subject;
    private volatile boolean started;
    private volatile boolean disturbed;
    private int rounds;

    Owner(Subject subject) {
      this.subject = subject;
    }

    void churn() {
      try {
        // The thread that built the pool may have a bias, whose end would put off the next.
        subject.churn("owner", 1);
        Levers.biasAtNextEntry(subject.pool);
        subject.churn("owner", 2);
        Race.require(Levers.isBiasedToMe(subject.pool), "the stripe is biased");
      } finally {
        started = true;
      }
      for (; rounds < MOST_ENTRIES && !disturbed; rounds++) {
        subject.churn("owner", 1);
      }
    }

    void disturb(Runnable disturbance) {
      Race.spinUntil(() -> started);
      try {
        disturbance.run();
      } finally {
        disturbed = true;
      }
    }

    String outcome() {
      return rounds == MOST_ENTRIES ? "revoked at rest" : "revoked in use";
    }
  }
}
