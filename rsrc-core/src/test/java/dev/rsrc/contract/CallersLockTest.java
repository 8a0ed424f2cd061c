package dev.rsrc.contract;

import static dev.rsrc.contract.Failures.assertMisuse;
import static dev.rsrc.contract.Failures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rsrc.FixedPool;
import dev.rsrc.MisuseException.Kind;
import dev.rsrc.Pool;
import dev.rsrc.PoolBuilder;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.Pools;
import dev.rsrc.Resource;
import dev.rsrc.VariablePool;
import dev.rsrc.testing.Await;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@ExtendWith(VerifiedPools.class)
class CallersLockTest {
  private final CountingLock lock = new CountingLock();

  private static final class CountingLock extends ReentrantLock {
    private static final long serialVersionUID = 1;

    final AtomicInteger locks = new AtomicInteger();
    final AtomicInteger unlocks = new AtomicInteger();

    @Override
    public void lock() {
      super.lock();
      locks.incrementAndGet();
    }

    @Override
    public void unlock() {
      unlocks.incrementAndGet();
      super.unlock();
    }
  }

  @ParameterizedTest
  @MethodSource("dev.rsrc.contract.Variant#builders")
  void everyLockIsUnlockedThroughFailuresAndThrowingHelpers(PoolBuilder<?> kind) {
    Pool<?> pool = kind.lock(lock).max(1).build();
    Consumer<Resource> throwing =
        resource -> {
          throw new ArithmeticException("lock held: " + lock.isLocked());
        };
    Resource[] held = new Resource[1];

    assertBalanced(() -> held[0] = PoolContract.allocate(pool, "rx"));
    assertBalanced(() -> held[0].rename("parse"));
    assertBalanced(() -> assertRefused(Reason.LIMIT, () -> PoolContract.allocate(pool, "late")));
    pool.onFree(throwing);
    assertBalanced(() -> assertThatThrownBy(held[0]::close).hasMessage("lock held: false"));
    assertBalanced(() -> assertMisuse(Kind.DOUBLE_FREE, held[0]::close));
    pool.onAllocate(throwing);
    assertBalanced(
        () ->
            assertThatThrownBy(() -> PoolContract.allocate(pool, "rx"))
                .hasMessage("lock held: false"));
  }

  @ParameterizedTest
  @MethodSource("dev.rsrc.contract.Variant#builders")
  void whoeverHoldsTheLockStopsAllocationButNotLooking(PoolBuilder<?> kind) throws Exception {
    Pool<?> pool = kind.lock(lock).build();
    Future<Resource> request;

    lock.lock();
    try {
      request = PoolContract.onAnotherThread(() -> PoolContract.allocate(pool, "other"));
      Await.until("the request waits for the lock", lock::hasQueuedThreads);
      PoolContract.allocate(pool, "own");
      assertThat(PoolContract.onAnotherThread(pool::printLong).get()).contains("active 1");
    } finally {
      lock.unlock();
    }

    assertThat(request.get().isLive()).isTrue();
  }

  @Test
  void poolAndItsSourceMayShareOneLock() {
    FixedPool source = Pools.fixed("source", 64).max(1).lock(lock).build();
    VariablePool pool = Pools.variable("p").from(source).lock(lock).build();
    List<Integer> holds = new ArrayList<>();
    source.onAllocate(block -> holds.add(lock.getHoldCount()));

    assertBalanced(() -> pool.allocate("rx", 64));
    assertBalanced(() -> assertRefused(Reason.LIMIT, () -> pool.allocate("late", 1)));

    assertThat(holds).containsExactly(0);
  }

  private void assertBalanced(Runnable call) {
    int before = lock.locks.get();
    call.run();
    assertThat(lock.locks.get()).isGreaterThan(before).isEqualTo(lock.unlocks.get());
  }
}
