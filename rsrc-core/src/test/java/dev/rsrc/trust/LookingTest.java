package dev.rsrc.trust;

import static dev.rsrc.trust.Kind.SIZE;
import static dev.rsrc.trust.Kind.assertWhole;
import static dev.rsrc.trust.Kind.read;
import static dev.rsrc.trust.Kind.take;
import static dev.rsrc.trust.Kind.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rsrc.Block;
import dev.rsrc.Holder;
import dev.rsrc.Pool;
import dev.rsrc.PoolExhaustedException;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.PoolStats;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.Resource;
import dev.rsrc.ResourceInfo;
import dev.rsrc.VariablePool;
import dev.rsrc.testing.Await;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a pool shows is true, and showing it gets in nobody's way. */
class LookingTest {
  private static final int MAX = 8;

  @Test
  void theStatisticsShowFragmentation() {
    try (VariablePool pool = Pools.variable("holes").capacityFor(100, SIZE).build()) {
      List<Block> held = Stream.generate(() -> pool.allocate("owner", SIZE)).limit(100).toList();
      for (int index = 0; index < 100; index += 2) {
        held.get(index).close();
      }

      PoolStats stats = pool.stats();
      assertThat(stats.free()).isEqualTo(50);
      assertThat(stats.reservedBytes() - stats.activeBytes()).isEqualTo(50 * SIZE);
      assertThat(stats.largestFreeBlock()).isEqualTo(SIZE);
      assertThatThrownBy(() -> pool.allocate("wide", SIZE + 1))
          .isInstanceOfSatisfying(
              PoolExhaustedException.class,
              e -> assertThat(e.reason()).isEqualTo(Reason.FRAGMENTED));

      held.stream().filter(Block::isLive).forEach(Block::close);
      assertThat(pool.stats().free()).isOne();
      assertThat(pool.stats().largestFreeBlock()).isEqualTo(100 * SIZE);
    }
  }

  @ParameterizedTest
  @EnumSource
  void allocationGoesOnUnderPollingAndEveryFigureIsPossible(Kind kind) {
    try (Pool<?> pool = kind.open(MAX)) {
      pollWhileUsed(pool, 3);
    }
  }

  @Test
  void holdersNeverCountAResourceTogetherWithItsSuccessor() {
    try (Region root = Pools.region("churn").onHeap().build()) {
      // A long path takes the scan a while, in which the next block is allocated further on.
      Region region = Stream.iterate(root, up -> up.child("level")).skip(30).findFirst().get();
      AtomicBoolean stop = new AtomicBoolean();
      AtomicLong rounds = new AtomicLong();
      Runnable fill =
          () -> {
            Stream.generate(() -> region.allocate("rx", 0)).limit(50_000).forEach(Block::close);
            region.reset();
          };
      Task<Boolean> churn = repeat(stop, rounds, fill);
      try {
        while (rounds.get() < 10 && !churn.isDone()) {
          assertThat(root.holders()).allMatch(holder -> holder.count() == 1);
        }
      } finally {
        stop.set(true);
        churn.result();
      }
    }
  }

  @Test
  void anUnsynchronizedPoolIsSafeToLookAt() {
    try (Pool<?> fixed = Pools.fixed("alone", SIZE).unsynchronized().max(MAX).build();
        Pool<?> variable = Pools.variable("alone").unsynchronized().max(MAX).build()) {
      pollWhileUsed(fixed, 1);
      pollWhileUsed(variable, 1);
    }
  }

  @Test
  void lookingAndLimitingDoNotWaitForTheCallersLock() {
    ReentrantLock lock = new ReentrantLock();
    try (Pool<?> pool = Pools.variable("locked").lock(lock).build()) {
      Resource held = take(pool, "owner");
      lock.lock();
      try {
        Task.run(
                () -> {
                  pool.setMax(MAX);
                  assertThat(pool.printLong()).contains("\"owner\"", "max " + MAX);
                  pool.trim();
                  pool.verify();
                })
            .result();
      } finally {
        lock.unlock();
      }
      held.close();
      assertWhole(pool);
    }
  }

  @Test
  void onPrintNeverShowsTheNextOwnersContentsUnderTheLastOnesName() {
    Gate gate = new Gate();
    try (VariablePool pool = Pools.variable("secrets").capacity(SIZE).build()) {
      Block first = pool.allocate("first", SIZE);
      pool.onPrint(
          block -> {
            ByteBuffer view = block.buffer();
            gate.run();
            return "holds " + view.getLong(0);
          });
      Task<String> printing = Task.call(pool::printLong);
      gate.awaitCaller();
      first.close();
      try (Block second = pool.allocate("second", SIZE)) {
        write(second, 271_828);
        gate.open();
        assertThat(printing.result()).contains("\"first\"").doesNotContain("271828");
      }
    }
  }

  private static void pollWhileUsed(Pool<?> pool, int threads) {
    AtomicBoolean stop = new AtomicBoolean();
    AtomicLong rounds = new AtomicLong();
    AtomicLong polls = new AtomicLong();
    List<Task<Boolean>> tasks = new ArrayList<>();
    Runnable use =
        () -> {
          try (Resource one = take(pool, "rx");
              Resource two = take(pool, "rx")) {
            write(one, one.id());
            write(two, two.id());
            two.rename("parse");
            assertThat(read(one) == one.id()).isTrue();
          }
        };
    tasks.add(repeat(stop, polls, () -> poll(pool)));
    for (int thread = 0; thread < threads; thread++) {
      tasks.add(repeat(stop, rounds, use));
    }
    try {
      Await.until(
          "both sides get on",
          () ->
              (rounds.get() > 20_000 && polls.get() > 200)
                  || tasks.stream().anyMatch(Task::isDone));
    } finally {
      stop.set(true);
    }
    tasks.forEach(Task::result);
    assertThat(pool.stats().totalAllocations()).isEqualTo(2 * rounds.get());
    assertWhole(pool);
  }

  private static Task<Boolean> repeat(AtomicBoolean stop, AtomicLong count, Runnable step) {
    return Task.run(
        () -> {
          while (!stop.get()) {
            step.run();
            count.incrementAndGet();
          }
        });
  }

  private static void poll(Pool<?> pool) {
    PoolStats stats = pool.stats();
    assertThat(stats.active()).isBetween(0L, (long) MAX);
    assertThat(stats.highWater()).isBetween(stats.active(), (long) MAX);
    assertThat(stats.free()).isNotNegative();
    assertThat(stats.lowWater()).isNotNegative();
    assertThat(stats.activeBytes()).isBetween(0L, stats.reservedBytes());
    if (!(pool instanceof VariablePool)) {
      assertThat(stats.active() + stats.free()).isLessThanOrEqualTo(MAX);
    }
    for (Holder holder : pool.holders()) {
      assertThat(holder.name()).isIn("rx", "parse");
      assertThat(holder.count()).isBetween(1L, (long) MAX);
      assertThat(holder.age().toMinutes()).isBetween(0L, 10L);
    }
    assertThat(pool.resources("", 100).stream().map(ResourceInfo::id)).doesNotHaveDuplicates();
  }
}
