package dev.rsrc.stress.races;

import dev.rsrc.PoolExhaustedException;
import dev.rsrc.Resource;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** No wake-up is lost, and a request that gives up takes nothing with it. */
final class Waits {
  private Waits() {}

  /** Two threads hand one resource back and forth, each waiting for the free of the other. */
  static final class WaitAgainstFree extends Race {
    private static final int TURNS = 4;

    private final Subject subject = open(Kind.SHARED, 1);
    private long guarded;

    @Override
    void first() throws InterruptedException {
      takeTurns();
    }

    @Override
    void second() throws InterruptedException {
      takeTurns();
    }

    @Override
    String referee() {
      require(guarded == 2 * TURNS, "each owner sees what the one before wrote");
      return "all woken";
    }

    private void takeTurns() throws InterruptedException {
      for (int turn = 0; turn < TURNS; turn++) {
        Resource resource = subject.await("waiter");
        guarded++;
        resource.close();
      }
    }
  }

  /** A raised limit wakes a request that is just joining the line. */
  static final class WaitAgainstSetMax extends Race {
    private final Subject subject = open(Kind.SHARED, 1);
    private final Resource held = subject.take("held");

    @Override
    void first() throws InterruptedException {
      subject.await("waiter").close();
    }

    @Override
    void second() {
      subject.pool.setMax(2);
    }

    @Override
    String referee() {
      held.close();
      return "woken";
    }
  }

  /** Closing wakes a request that is just joining the line. */
  static final class WaitAgainstClose extends Race {
    private final Subject subject = open(Kind.SHARED, 1);
    private final Resource held = subject.take("held");

    @Override
    void first() throws InterruptedException {
      try {
        subject.await("waiter");
        require(false, "a closed pool grants nothing");
      } catch (IllegalStateException e) {
        requireClosed(e);
      }
    }

    @Override
    void second() {
      subject.pool.onMisuse(leak -> {});
      subject.pool.close();
    }

    @Override
    String referee() {
      if (held.isLive()) {
        held.close();
      }
      return "dismissed";
    }
  }

  /** A free in the source, on its fast path too, wakes a request to the pool that draws on it. */
  static final class WaitAgainstFreeInSource extends Race {
    private final Subject subject = open(List.of(Kind.FIXED_DRAWN, Kind.REGION_DRAWN), 1);
    private final Resource chunk = subject.drainSource();

    @Override
    void first() throws InterruptedException {
      subject.await("waiter").close();
    }

    @Override
    void second() {
      chunk.close();
    }

    @Override
    String referee() {
      return "woken";
    }
  }

  /** A resource that is freed just as the wait for it runs out is granted or stays free. */
  static final class TimeoutAgainstFree extends Race {
    private final Subject subject = open(Kind.SHARED, 1);
    private final Resource held = subject.take("held");
    private @Nullable Resource got;

    @Override
    void first() throws InterruptedException {
      long nanos = ThreadLocalRandom.current().nextLong(4_000);
      try {
        got = subject.takeWithin("waiter", Duration.ofNanos(nanos));
      } catch (PoolExhaustedException e) {
        require(e.reason() == PoolExhaustedException.Reason.LIMIT, "the limit is the reason");
      }
    }

    @Override
    void second() {
      held.close();
    }

    @Override
    String referee() {
      return Subject.free(got) ? "granted" : "timed out";
    }
  }

  /** A waiter that is interrupted as it is served gets the resource or the exception. */
  static final class InterruptAgainstFree extends Race {
    private final Subject subject = open(Kind.SHARED, 1);
    private final Resource held = subject.take("held");
    private @Nullable Resource got;
    private volatile @Nullable Thread waiter;
    private volatile boolean sent;

    @Override
    void first() {
      waiter = Thread.currentThread();
      boolean thrown = false;
      try {
        got = subject.await("waiter");
      } catch (InterruptedException e) {
        thrown = true;
      } finally {
        spinUntil(() -> sent);
      }
      require(thrown != Thread.interrupted(), "an interrupt is either thrown or kept");
    }

    @Override
    void second() {
      spinUntil(() -> waiter != null);
      play(() -> Objects.requireNonNull(waiter).interrupt());
      sent = true;
      held.close();
    }

    @Override
    String referee() {
      return Subject.free(got) ? "granted" : "interrupted";
    }
  }
}
