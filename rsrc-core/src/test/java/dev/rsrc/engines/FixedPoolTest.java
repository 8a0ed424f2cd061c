package dev.rsrc.engines;

import static dev.rsrc.contract.Failures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.rsrc.Block;
import dev.rsrc.FixedPool;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.PoolStats;
import dev.rsrc.Pools;
import dev.rsrc.contract.VerifiedPools;
import dev.rsrc.testing.Await;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(VerifiedPools.class)
class FixedPoolTest {
  @Test
  void roundsWithinOneIncrementNeverGrowAgain() {
    FixedPool pool = Pools.fixed("p", 32).initial(0).increment(100).build();

    for (int round = 0; round < 3; round++) {
      allocate(pool, 50).forEach(Block::close);
    }

    assertThat(pool.stats())
        .extracting(
            PoolStats::active,
            PoolStats::free,
            PoolStats::totalAllocations,
            PoolStats::highWater,
            PoolStats::lowWater)
        .containsExactly(0L, 100L, 150L, 50L, 50L);
  }

  @Test
  void lowWaterIsTheFewestThatAnAllocationLeftBehind() {
    FixedPool pool = Pools.fixed("p", 32).initial(4).increment(4).build();
    assertThat(pool.stats().lowWater()).isEqualTo(4);
    List<PoolStats> after = new ArrayList<>();

    for (int count = 0; count < 5; count++) {
      pool.allocate("rx");
      after.add(pool.stats());
    }

    assertThat(after).extracting(PoolStats::free).containsExactly(3L, 2L, 1L, 0L, 3L);
    assertThat(after).extracting(PoolStats::lowWater).containsExactly(3L, 2L, 1L, 0L, 0L);
  }

  @ParameterizedTest
  @CsvSource({"10, 0, 10", "0, 4, 4", "0, 4, 6", "2, 2, 5", "1, 1, 1"})
  void lastBatchIsCutShortAtMax(int initial, int increment, int max) {
    FixedPool pool = Pools.fixed("p", 32).initial(initial).increment(increment).max(max).build();

    for (int round = 0; round < 2; round++) {
      List<Block> all = allocate(pool, max);
      assertThat(pool.tryAllocate("late")).isNull();
      assertThat(pool.stats().reservedBytes()).isEqualTo(32L * max);
      all.forEach(Block::close);
      assertThat(pool.stats().free()).isEqualTo(max);
    }
  }

  @Test
  void bufferOfBytesForHoldsExactlyThatMany() {
    ByteBuffer memory = ByteBuffer.allocateDirect((int) FixedPool.bytesFor(42, 11));
    FixedPool pool = Pools.fixed("p", 11).in(memory).build();

    allocate(pool, 42);

    assertRefused(Reason.FULL, () -> pool.allocate("late"));
    assertThat(pool.stats())
        .extracting(PoolStats::outOfMemoryCount, PoolStats::refusals)
        .containsExactly(1L, 0L);
    assertThat(Pools.fixed("q", 11).in(memory.limit(memory.limit() - 1)).build().stats().free())
        .isEqualTo(41);
  }

  @Test
  void bytesForDoesNotOverflow() {
    assertThat(FixedPool.bytesFor(1 << 30, 1 << 30)).isEqualTo(1L << 60);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FixedPool.bytesFor(Integer.MAX_VALUE, Integer.MAX_VALUE - 1))
        .withMessageContainingAll("2147483647", "2147483646");
  }

  @Test
  void eachRequestTakesAWholeBlockAndNoMore() throws Exception {
    FixedPool pool = Pools.fixed("p", 100).initial(4).increment(0).build();

    assertThat(
            List.of(
                pool.allocate("a"),
                pool.tryAllocate("b"),
                pool.allocate("c", Duration.ZERO),
                pool.allocate("d", 1)))
        .extracting(Block::size)
        .containsExactly(100, 100, 100, 1);

    assertRefused(Reason.FULL, () -> pool.allocate("e", 1));
    assertThat(pool.stats().largestFreeBlock()).isZero();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pool.allocate("f", 101))
        .withMessageContainingAll("100", "101");
  }

  @Test
  void outOfMemoryHandlerMayFreeSomething() {
    FixedPool pool = Pools.fixed("p", 32).initial(1).increment(0).build();
    Block cached = pool.allocate("cache");
    pool.onOutOfMemory(
        (asked, bytes) -> {
          asked.verify();
          cached.close();
          return true;
        });

    assertThat(pool.allocate("rx").isLive()).isTrue();
    assertThat(pool.stats().outOfMemoryCount()).isZero();
  }

  @Test
  void surplusAboveALoweredMaxIsDroppedAsItComesBack() {
    FixedPool pool = Pools.fixed("p", 32).increment(2).build();
    List<Block> all = allocate(pool, 10);

    pool.setMax(4);
    assertThat(pool.stats().reservedBytes()).isEqualTo(10 * 32);
    all.forEach(Block::close);

    assertThat(pool.stats())
        .extracting(PoolStats::free, PoolStats::reservedBytes)
        .containsExactly(4L, 4L * 32);
  }

  @Test
  void trimGivesIdleChunksBackUnlessThePoolCannotGrowAgain() {
    FixedPool growing = Pools.fixed("growing", 32).increment(2).build();
    allocate(growing, 10).subList(1, 10).forEach(Block::close);
    FixedPool constant = Pools.fixed("constant", 32).initial(10).increment(0).build();

    assertThat(growing.trim()).isEqualTo(8 * 32);
    assertThat(growing.stats().free()).isOne();
    assertThat(constant.trim()).isZero();
    assertThat(constant.stats().free()).isEqualTo(10);
  }

  @Test
  void chunksAboveALoweredMaxBytesGoAsTheyFallIdle() {
    FixedPool pool = Pools.fixed("p", 64).increment(2).build();
    List<Block> blocks = Stream.generate(() -> pool.allocate("rx")).limit(6).toList();
    pool.setMaxBytes(4 * 64);

    blocks.get(0).close();
    blocks.get(2).close();
    assertThat(pool.stats().free()).isZero();
    assertThat(pool.tryAllocate("late")).isNull();
    blocks.stream().filter(Block::isLive).forEach(Block::close);

    assertThat(pool.stats())
        .extracting(PoolStats::reservedBytes, PoolStats::free)
        .containsExactly(256L, 4L);
  }

  @Test
  void chunksFetchedAfterATrimShareNoBlockWithThoseThatStayed() {
    int chunk = 200;
    FixedPool pool = Pools.fixed("p", 8).increment(chunk).build();
    Supplier<Block> stamped =
        () -> {
          Block block = pool.allocate("rx");
          block.putLong(0, block.id());
          return block;
        };
    List<Block> blocks = new ArrayList<>(Stream.generate(stamped).limit(3 * chunk).toList());
    blocks.subList(0, chunk).forEach(Block::close);
    assertThat(pool.trim()).isEqualTo(8L * chunk);

    blocks.addAll(Stream.generate(stamped).limit(3 * chunk).toList());

    assertThat(blocks).filteredOn(Block::isLive).allMatch(block -> block.getLong(0) == block.id());
  }

  @Test
  void trimmedChunkIsLeftToTheCollector() {
    FixedPool pool = Pools.fixed("p", 8).onHeap().build();
    pool.allocate("earlier").close();
    Block block = pool.allocate("rx");
    WeakReference<byte[]> chunk = new WeakReference<>(block.buffer().array());
    block.close();
    block = null;

    pool.trim();

    Await.until(
        "it is collected",
        () -> {
          System.gc();
          return chunk.refersTo(null);
        });
  }

  private static List<Block> allocate(FixedPool pool, int count) {
    return IntStream.range(0, count).mapToObj(unused -> pool.allocate("rx")).toList();
  }
}
