package dev.rsrc.memory;

import static dev.rsrc.contract.Bytes.fill;
import static dev.rsrc.contract.Failures.assertMisuse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.BlockPoolBuilder;
import dev.rsrc.MisuseException.Kind;
import dev.rsrc.PoolStats;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.VariablePool;
import dev.rsrc.contract.VerifiedPools;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Heap memory lets these tests write where no view reaches, and see where a block lies. */
@ExtendWith(VerifiedPools.class)
class CheckedTest {
  private static final int SIZE = 21;

  static Stream<Named<BlockPoolBuilder<?>>> reusing() {
    return Stream.of(
        named("fixed", Pools.fixed("p", SIZE).in(ByteBuffer.allocate(4096))),
        named("variable", Pools.variable("p").in(ByteBuffer.allocate(4096))),
        named("region", Pools.region("p").onHeap()));
  }

  static Stream<Named<BlockPoolBuilder<?>>> all() {
    return Stream.concat(reusing(), Stream.of(named("dynamic", Pools.dynamic("p"))));
  }

  @ParameterizedTest
  @MethodSource("all")
  void overrunIsReportedAtFreeAndTheBlockIsNeverLentAgain(BlockPoolBuilder<?> kind) {
    BlockPool pool = kind.checked().build();
    Block block = pool.allocate("rx", SIZE);
    ByteBuffer view = block.buffer();
    overrun(view);
    block.rename("culprit");

    assertMisuse(Kind.OVERRUN, block::close).hasMessageContaining("culprit");

    assertThat(block.isLive()).isFalse();
    assertNeverLentAgain(pool, view);
  }

  @ParameterizedTest
  @MethodSource("all")
  void verifyFindsAnOverrunOfALiveBlockOnce(BlockPoolBuilder<?> kind) {
    BlockPool pool = kind.checked().build();
    Block block = pool.allocate("rx", SIZE);
    ByteBuffer view = block.buffer();
    overrun(view);
    block.rename("culprit");

    assertMisuse(Kind.OVERRUN, pool::verify).hasMessageContaining("culprit");

    block.close();
    assertNeverLentAgain(pool, view);
  }

  @ParameterizedTest
  @MethodSource("reusing")
  void verifyFindsAWriteAfterFree(BlockPoolBuilder<?> kind) {
    BlockPool pool = kind.checked().build();
    ByteBuffer view = writeAfterFree(pool);

    assertMisuse(Kind.WRITE_AFTER_FREE, pool::verify)
        .hasMessageContainingAll("culprit", "offset 5");

    assertNeverLentAgain(pool, view);
  }

  @ParameterizedTest
  @MethodSource("reusing")
  void writeAfterFreeIsReportedAtReuse(BlockPoolBuilder<?> kind) {
    BlockPool pool = kind.checked().build();
    ByteBuffer view = writeAfterFree(pool);

    assertMisuse(Kind.WRITE_AFTER_FREE, () -> pool.allocate("next", SIZE))
        .hasMessageContaining("culprit");

    assertThat(pool.stats())
        .extracting(PoolStats::active, PoolStats::totalAllocations)
        .containsExactly(0L, 1L);
    assertNeverLentAgain(pool, view);
  }

  @ParameterizedTest
  @MethodSource("reusing")
  void underAHandlerTheRequestGetsAnotherBlock(BlockPoolBuilder<?> kind) {
    BlockPool pool = kind.checked().wiped().build();
    List<Kind> handled = new ArrayList<>();
    pool.onMisuse(misuse -> handled.add(misuse.kind()));

    assertNeverLentAgain(pool, writeAfterFree(pool));

    assertThat(handled).containsExactly(Kind.WRITE_AFTER_FREE);
  }

  @Test
  void regionReportsAnOverrunWhenItEndsAndEndsAllTheSame() {
    Region region = Pools.region("p").onHeap().checked().build();
    overrun(region.allocate("culprit", SIZE).buffer());

    assertMisuse(Kind.OVERRUN, region::close).hasMessageContaining("culprit");

    assertThat(region.stats().reservedBytes()).isZero();
  }

  @Test
  void guardFollowsAResize() {
    VariablePool pool = Pools.variable("p").onHeap().checked().build();
    Block block = fill(pool.resize(pool.allocate("culprit", 8), 100), 1);
    pool.verify();
    block = pool.resize(block, SIZE);

    overrun(block.buffer());

    assertMisuse(Kind.OVERRUN, block::close);
  }

  @Test
  void wipeDoesNotHideDamage() {
    BlockPool pool = Pools.variable("p").onHeap().checked().build();
    overrun(pool.allocate("culprit", SIZE).buffer());

    assertMisuse(Kind.OVERRUN, pool::wipe);
  }

  @Test
  void damageCostsAVariablePoolOnlyTheDamagedBlock() {
    BlockPool pool = Pools.variable("p").capacity(4096).onHeap().checked().build();
    writeAfterFree(pool);
    assertMisuse(Kind.WRITE_AFTER_FREE, pool::verify);

    int largest = (int) pool.stats().largestFreeBlock();

    assertThat(pool.tryAllocate("large", Math.min(largest, 3000))).isNotNull();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 150})
  void restOfAFreedBlockIsStillWatchedWhenItsMiddleIsReused(int written) {
    VariablePool pool = checkedVariablePool();
    Block freed = pool.allocate("culprit", 200);
    ByteBuffer view = freed.buffer();
    freed.close();
    pool.stats();
    Block first = pool.allocate("first", SIZE);
    pool.allocate("middle", SIZE);
    first.rename("culprit");
    first.close();
    pool.verify();

    view.put(written, (byte) 1);

    assertMisuse(Kind.WRITE_AFTER_FREE, pool::verify)
        .hasMessageContainingAll("culprit", "offset " + written);
  }

  @Test
  void bytesThatAShrinkGaveUpAreWatched() {
    VariablePool pool = checkedVariablePool();
    Block block = pool.allocate("culprit", 200);
    ByteBuffer wider = block.buffer();
    pool.resize(block, SIZE);

    wider.put(150, (byte) 1);

    assertMisuse(Kind.WRITE_AFTER_FREE, pool::verify)
        .hasMessageContainingAll("culprit", "offset 150");
  }

  @Test
  void resizeReportsAnOverrunInsteadOfMovingTheGuardOverIt() {
    VariablePool pool = checkedVariablePool();
    Block block = pool.allocate("culprit", SIZE);
    ByteBuffer view = block.buffer();
    overrun(view);

    assertMisuse(Kind.OVERRUN, () -> pool.resize(block, 100)).hasMessageContaining("culprit");

    block.close();
    assertNeverLentAgain(pool, view);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void blockNeitherGrowsNorMovesIntoDamagedBytes(boolean walledIn) {
    VariablePool pool = checkedVariablePool();
    List<Kind> handled = new ArrayList<>();
    pool.onMisuse(misuse -> handled.add(misuse.kind()));
    Block block = fill(pool.allocate("grows", SIZE), 7);
    if (walledIn) {
      pool.allocate("wall", SIZE);
    }
    Block gap = pool.allocate("gap", SIZE);
    ByteBuffer damaged = writeAfterFree(pool);
    gap.close();
    pool.stats();

    ByteBuffer grown = pool.resize(block, 100).buffer();

    assertThat(handled).containsExactly(Kind.WRITE_AFTER_FREE);
    assertThat(grown.get(SIZE - 1)).isEqualTo((byte) 7);
    assertThat(grown.arrayOffset()).isEqualTo(damaged.arrayOffset() + 32);
    assertThat(pool.allocate("fits the gap", SIZE).buffer().arrayOffset())
        .isLessThan(damaged.arrayOffset());
  }

  @ParameterizedTest
  @MethodSource("reusing")
  void wipeLeavesFreedBlocksWatchedAndBlamesNoOne(BlockPoolBuilder<?> kind) {
    BlockPool pool = kind.checked().build();
    List<Block> blocks = Stream.generate(() -> pool.allocate("culprit", SIZE)).limit(2).toList();
    ByteBuffer view = blocks.get(1).buffer();
    blocks.forEach(Block::close);

    pool.wipe();
    pool.verify();

    view.put(5, (byte) 0);
    assertMisuse(Kind.WRITE_AFTER_FREE, pool::verify);
  }

  @Test
  void wipeOfAChildDoesNotHideDamage() {
    Region child = Pools.region("p").onHeap().checked().build().child("child");
    overrun(child.allocate("culprit", SIZE).buffer());

    assertMisuse(Kind.OVERRUN, child::wipe);
  }

  @Test
  void overrunIsNotLostBehindAFailingHelper() {
    BlockPool pool = checkedVariablePool();
    Block block = pool.allocate("culprit", SIZE);
    overrun(block.buffer());
    RuntimeException failure = new IllegalStateException();
    pool.onFree(
        unused -> {
          throw failure;
        });

    assertThatThrownBy(block::close).isSameAs(failure);

    assertThat(failure.getSuppressed()).singleElement().asString().contains("culprit");
  }

  private static VariablePool checkedVariablePool() {
    return Pools.variable("p").in(ByteBuffer.allocate(8192)).checked().build();
  }

  private static void overrun(ByteBuffer view) {
    view.array()[view.arrayOffset() + view.capacity()] = 1;
  }

  private static ByteBuffer writeAfterFree(BlockPool pool) {
    Block block = pool.allocate("rx", SIZE);
    ByteBuffer view = block.buffer();
    block.rename("culprit");
    block.close();
    resetIfRegion(pool);
    return view.put(5, (byte) 1);
  }

  private static void assertNeverLentAgain(BlockPool pool, ByteBuffer damaged) {
    for (int round = 0; round < 2; round++) {
      resetIfRegion(pool);
      List<Block> all = Stream.generate(() -> pool.allocate("next", SIZE)).limit(100).toList();
      assertThat(all.stream().map(Block::buffer))
          .noneMatch(
              view ->
                  view.array() == damaged.array()
                      && Math.abs(view.arrayOffset() - damaged.arrayOffset()) < SIZE);
      all.forEach(Block::close);
    }
    assertThat(pool.stats().misuses()).isOne();
  }

  private static void resetIfRegion(BlockPool pool) {
    if (pool instanceof Region region) {
      region.reset();
    }
  }
}
