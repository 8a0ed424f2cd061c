package dev.rsrc.engines;

import static dev.rsrc.contract.Bytes.assertFilled;
import static dev.rsrc.contract.Bytes.contents;
import static dev.rsrc.contract.Bytes.fill;
import static dev.rsrc.contract.Failures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.DynamicPool;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.PoolStats;
import dev.rsrc.Pools;
import dev.rsrc.VariablePool;
import dev.rsrc.contract.Counts;
import dev.rsrc.contract.Observed;
import dev.rsrc.contract.VerifiedPools;
import dev.rsrc.testing.Await;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(VerifiedPools.class)
class VariablePoolTest {
  @Test
  void capacityForHoldsThoseBlocksOrOthers() {
    VariablePool pool = Pools.variable("p").capacityFor(10, 272).build();

    List<Block> ten = allocate(pool, 10, 272);
    assertRefused(Reason.FULL, () -> pool.allocate("late", 1));
    ten.forEach(Block::close);

    assertThat(Stream.of(272, 4, 400).map(size -> pool.tryAllocate("mixed", size)))
        .doesNotContainNull();
  }

  @Test
  void capacityForAllowsForAlignmentAndGuards() {
    VariablePool pool = Pools.variable("p").capacityFor(10, 60).alignment(64).checked().build();

    allocate(pool, 10, 60);

    assertRefused(Reason.FULL, () -> pool.allocate("late", 1));
  }

  @Test
  void fragmentedIsToldFromFullAndEndsWhenNeighboursMerge() {
    VariablePool pool = Pools.variable("p").capacityFor(200, 64).build();
    List<Block> all = allocate(pool, 200, 64);
    for (int index = 0; index < 200; index += 2) {
      all.get(index).close();
    }
    Counts before = Counts.of(pool);

    assertRefused(Reason.FRAGMENTED, () -> pool.allocate("double", 128));
    assertRefused(Reason.FRAGMENTED, () -> pool.allocate("all that is free", 6400));
    assertRefused(Reason.FULL, () -> pool.allocate("more", 6401));

    assertThat(Counts.of(pool)).isEqualTo(before);
    assertThat(pool.stats())
        .extracting(PoolStats::free, PoolStats::largestFreeBlock, PoolStats::outOfMemoryCount)
        .containsExactly(100L, 64L, 3L);
    all.get(1).close();
    assertThat(pool.tryAllocate("triple", 192)).isNotNull();
  }

  @Test
  void anyRequestUpToLargestFreeBlockSucceedsThroughAMillionSteps() {
    int capacity = 1 << 18;
    VariablePool pool = Pools.variable("p").capacity(capacity).build();
    SplittableRandom random = new SplittableRandom(14);
    Block[] live = new Block[600];

    for (int step = 0; step < 1_000_000; step++) {
      int at = random.nextInt(live.length);
      if (live[at] != null) {
        live[at].close();
        live[at] = null;
      } else if (step % 64 == 0) {
        int largest = (int) pool.stats().largestFreeBlock();
        assertThat(pool.tryAllocate("too large", largest + 1)).isNull();
        live[at] =
            pool.allocate("rx", random.nextBoolean() ? largest : random.nextInt(largest + 1));
      } else {
        live[at] = pool.tryAllocate("rx", random.nextInt(1 << random.nextInt(14)));
      }
    }

    pool.verify();
    Stream.of(live).filter(block -> block != null).forEach(Block::close);
    assertThat(pool.stats())
        .extracting(PoolStats::free, PoolStats::largestFreeBlock)
        .containsExactly(1L, (long) capacity);
  }

  @Test
  void holeThatOnlyJustFitsIsFoundAmongSimilarOnes() {
    VariablePool pool = Pools.variable("p").capacity(8312 + 9 * 8192 + 10 * 8).build();
    List<Block> holes = new ArrayList<>();
    for (int index = 0; index < 10; index++) {
      holes.add(pool.allocate("hole", index == 4 ? 8312 : 8192));
      pool.allocate("wall", 8);
    }
    holes.forEach(Block::close);

    assertThat(pool.stats().largestFreeBlock()).isEqualTo(8312);
    assertThat(pool.tryAllocate("snug", 8312)).isNotNull();
  }

  @Test
  void takesRequestsLargerThanAChunk() {
    VariablePool pool = Pools.variable("p").build();
    Block small = fill(pool.allocate("small", 8), 1);

    Block large = fill(pool.allocate("large", 17 << 20), 2);

    assertFilled(small, 1);
    assertFilled(large, 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 40_000, 3 << 20})
  void cycleAcrossTheEndOfAChunkFetchesItOnlyOnce(int size) {
    DynamicPool source = Pools.dynamic("source").build();
    VariablePool pool = Pools.variable("p").from(source).build();
    pool.allocate("first", 8);
    pool.allocate("rest", (int) pool.stats().largestFreeBlock());

    for (int cycle = 0; cycle < 100; cycle++) {
      pool.allocate("cycle", size).close();
    }

    assertThat(source.stats().totalAllocations()).isEqualTo(2);
  }

  @Test
  void cycleOfSeveralLargeSizesStopsFetching() {
    DynamicPool source = Pools.dynamic("source").build();
    VariablePool pool = Pools.variable("p").from(source).build();
    Runnable cycle =
        () -> {
          Stream.of(100_000, 900_000, 300_000)
              .map(size -> pool.allocate("together", size))
              .toList()
              .forEach(Block::close);
          pool.allocate("alone", 1_100_000).close();
        };
    IntStream.range(0, 5).forEach(unused -> cycle.run());
    long fetched = source.stats().totalAllocations();

    IntStream.range(0, 20).forEach(unused -> cycle.run());

    assertThat(source.stats().totalAllocations()).isEqualTo(fetched);
  }

  @Test
  void everLargerRequestsDoNotPileUpChunks() {
    VariablePool pool = Pools.variable("p").onHeap().build();

    for (int size = 100_000; size <= 1_000_000; size += 20_000) {
      pool.allocate("growing", size).close();
    }

    assertThat(pool.stats().reservedBytes()).isLessThan(3_000_000);
  }

  @Test
  void trimGivesIdleChunksBackButKeepsACapacity() {
    VariablePool pool = Pools.variable("growing").build();
    allocate(pool, 1000, 500).forEach(Block::close);
    long reserved = pool.stats().reservedBytes();

    assertThat(pool.trim()).isEqualTo(reserved).isGreaterThan(500_000);
    assertThat(pool.stats().reservedBytes()).isZero();
    assertThat(Pools.variable("constant").capacity(4096).build().trim()).isZero();
  }

  @Test
  void idleChunksMakeWayForALargerOneUnderMaxBytes() {
    VariablePool pool = Pools.variable("p").maxBytes(300_000).build();
    allocate(pool, 250, 1000).forEach(Block::close);

    assertThat(pool.tryAllocate("all", 300_000)).isNotNull();
    assertThat(pool.stats().reservedBytes()).isEqualTo(300_000);
  }

  @Test
  void requestThatMaxBytesRefusesLeavesIdleChunksAlone() {
    VariablePool pool = Pools.variable("p").maxBytes(300_000).build();
    pool.allocate("kept", 200_000);
    pool.allocate("idle", 1000).close();
    Counts before = Counts.of(pool);

    assertRefused(Reason.LIMIT, () -> pool.allocate("large", 150_000));

    assertThat(Counts.of(pool)).isEqualTo(before);
  }

  @Test
  void handlerThatAddsMemoryRescuesTheRequest() {
    VariablePool pool = Pools.variable("p").capacity(64).build();
    ByteBuffer more = ByteBuffer.allocateDirect(1000);
    List<Object> asked = new ArrayList<>();
    pool.onOutOfMemory(
        (which, bytes) -> {
          Collections.addAll(asked, which, bytes);
          pool.addMemory(more);
          return true;
        });

    fill(pool.allocate("large", 1000), 5);

    assertThat(asked).containsExactly(pool, 1000L);
    assertThat(contents(more)).containsOnly(5);
  }

  @ParameterizedTest
  @CsvSource({"true, 16", "false, 1"})
  void handlerThatDoesNothingIsAskedABoundedNumberOfTimes(boolean retry, int times) {
    VariablePool pool = Pools.variable("p").capacity(64).build();
    AtomicInteger calls = new AtomicInteger();
    pool.onOutOfMemory((which, bytes) -> calls.incrementAndGet() > 0 && retry);

    assertRefused(Reason.FULL, () -> pool.allocate("large", 65));
    assertThat(pool.tryAllocate("large", 65)).isNull();

    assertThat(calls).hasValue(2 * times);
    assertThat(pool.stats().outOfMemoryCount()).isEqualTo(2);
  }

  @Test
  void unusableMemoryIsRefusedAndChangesNothing() {
    ByteBuffer memory = ByteBuffer.allocate(1024);
    VariablePool pool = Pools.variable("p").in(memory.slice(0, 512)).maxBytes(1024).build();
    Counts before = Counts.of(pool);

    Map.of(
            "read-only", ByteBuffer.allocate(64).asReadOnlyBuffer(),
            "7 bytes", ByteBuffer.allocate(7),
            "maxBytes of 1024", ByteBuffer.allocate(513),
            "already has", memory.slice(504, 64))
        .forEach(
            (cause, buffer) ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> pool.addMemory(buffer))
                    .withMessageContaining(cause));

    assertThat(Counts.of(pool)).isEqualTo(before);
    pool.addMemory(memory.slice(512, 512));
    assertThat(pool.trim()).isZero();
    pool.close();
    assertThatIllegalStateException().isThrownBy(() -> pool.addMemory(ByteBuffer.allocate(64)));
  }

  @Test
  void waiterIsServedOnceNeighboursMergeOrMemoryIsAdded() throws Exception {
    VariablePool pool = Pools.variable("p").capacity(64_000).build();
    List<Block> all = allocate(pool, 1000, 64);

    Future<Block> first = waiter(pool, 128);
    all.get(0).close();
    all.get(2).close();
    assertThat(pool.stats().waiting()).isOne();
    all.get(1).close();
    assertThat(first.get().size()).isEqualTo(128);

    Future<Block> second = waiter(pool, 1000);
    pool.addMemory(ByteBuffer.allocateDirect(1000));
    assertThat(second.get().size()).isEqualTo(1000);
  }

  @Test
  void lowWaterIsTheFewestHolesThatAnAllocationLeftBehind() {
    VariablePool pool = Pools.variable("p").capacity(1024).build();
    Block first = pool.allocate("first", 512);
    pool.allocate("second", 512).close();
    assertThat(pool.stats().lowWater()).isZero();

    Observed.of(pool).resetPeaks();
    assertThat(pool.stats().lowWater()).isOne();
    pool.allocate("on the fast path", first.size()).close();

    assertThat(pool.stats().lowWater()).isZero();
  }

  @Test
  void chunksAboveALoweredMaxBytesGoAsTheyFallIdle() {
    VariablePool pool = Pools.variable("p").build();
    List<Block> blocks = Stream.generate(() -> pool.allocate("rx", 1 << 20)).limit(3).toList();
    pool.setMaxBytes(2 << 20);

    blocks.forEach(Block::close);

    assertThat(pool.stats().reservedBytes()).isEqualTo(2 << 20);
  }

  private static Future<Block> waiter(BlockPool pool, int size) {
    FutureTask<Block> task =
        new FutureTask<>(() -> pool.allocate("waiter", size, Duration.ofDays(1)));
    new Thread(task).start();
    Await.until("it waits", () -> pool.stats().waiting() == 1);
    return task;
  }

  private static List<Block> allocate(BlockPool pool, int count, int size) {
    return IntStream.range(0, count).mapToObj(unused -> pool.allocate("rx", size)).toList();
  }
}
