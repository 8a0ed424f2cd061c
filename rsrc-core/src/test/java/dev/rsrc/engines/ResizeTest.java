package dev.rsrc.engines;

import static dev.rsrc.contract.Bytes.assertFilled;
import static dev.rsrc.contract.Bytes.bytesOf;
import static dev.rsrc.contract.Bytes.contents;
import static dev.rsrc.contract.Bytes.fill;
import static dev.rsrc.contract.Failures.assertMisuse;
import static dev.rsrc.contract.Failures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import dev.rsrc.Block;
import dev.rsrc.MisuseException.Kind;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.PoolStats;
import dev.rsrc.Pools;
import dev.rsrc.ResourceInfo;
import dev.rsrc.VariablePool;
import dev.rsrc.contract.Counts;
import dev.rsrc.contract.VerifiedPools;
import dev.rsrc.testing.Await;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(VerifiedPools.class)
class ResizeTest {
  private final ByteBuffer memory = ByteBuffer.allocate(1024);
  private VariablePool pool;
  private Block block;

  @BeforeEach
  void open() {
    pool = Pools.variable("p").in(memory).build();
    block = fill(pool.allocate("rx", 128), 1);
  }

  @Test
  void shrinksInPlaceAndFreesTheRest() {
    pool.allocate("wall", 896);
    int offset = offsetOf(block);

    Block smaller = pool.resize(block, 30);

    assertThat(offsetOf(smaller)).isEqualTo(offset);
    assertThat(contents(smaller.buffer())).isEqualTo(bytesOf(30, 1));
    assertThat(pool.stats())
        .extracting(PoolStats::activeBytes, PoolStats::largestFreeBlock)
        .containsExactly(926L, 96L);
  }

  @Test
  void growsInPlaceIntoAFreedNeighbour() {
    Block neighbour = pool.allocate("neighbour", 8);
    pool.allocate("wall", 8);
    int offset = offsetOf(block);
    assertThat(pool.tryResizeInPlace(block, 136)).isNull();
    neighbour.close();

    Block larger = pool.tryResizeInPlace(block, 136);

    assertThat(offsetOf(larger)).isEqualTo(offset);
    assertThat(contents(larger)).hasSize(136).startsWith(bytesOf(128, 1));
  }

  @Test
  void moveKeepsIdNameAndContentsAndIsNoAllocation() {
    Block wall = fill(pool.allocate("wall", 8), 2);
    pool.setMax(2);
    List<Block> seenByHelpers = new ArrayList<>();
    pool.onAllocate(seenByHelpers::add);
    pool.onFree(seenByHelpers::add);
    long id = block.id();
    int offset = offsetOf(block);

    Block moved = pool.resize(block, 500);

    assertThat(offsetOf(moved)).isNotEqualTo(offset);
    assertThat(contents(moved)).hasSize(500).startsWith(bytesOf(128, 1));
    assertFilled(wall, 2);
    assertThat(pool.resources("", 1))
        .extracting(ResourceInfo::id, ResourceInfo::name, ResourceInfo::size)
        .containsExactly(tuple(id, "rx", 500L));
    assertThat(pool.stats())
        .extracting(PoolStats::totalAllocations, PoolStats::highWater)
        .containsOnly(2L);
    assertThat(seenByHelpers).isEmpty();
  }

  @Test
  void refusedResizeLeavesTheBlockAndItsViewWhole() {
    ByteBuffer view = block.buffer();
    Counts before = Counts.of(pool);

    assertRefused(Reason.FULL, () -> pool.resize(block, 1025));
    assertThat(pool.tryResizeInPlace(block, 1025)).isNull();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pool.resize(block, -4))
        .withMessageContaining("-4");

    assertThat(Counts.of(pool)).isEqualTo(before);
    assertThat(block.buffer()).isSameAs(view);
    assertThat(contents(block)).isEqualTo(bytesOf(128, 1));
  }

  @Test
  void freedOrForeignBlockIsMisuseEvenUnderAHandler() {
    Block foreign = Pools.variable("other").build().allocate("foreign", 8);
    block.close();
    Block owner = fill(pool.allocate("new", 128), 2);
    List<Kind> handled = new ArrayList<>();
    pool.onMisuse(misuse -> handled.add(misuse.kind()));

    assertMisuse(Kind.USE_AFTER_FREE, () -> pool.resize(block, 8));
    assertMisuse(Kind.USE_AFTER_FREE, () -> pool.tryResizeInPlace(block, 8));
    assertMisuse(Kind.WRONG_POOL, () -> pool.resize(foreign, 16));

    assertThat(handled).containsExactly(Kind.USE_AFTER_FREE, Kind.USE_AFTER_FREE, Kind.WRONG_POOL);
    assertThat(contents(owner)).isEqualTo(bytesOf(128, 2));
  }

  @Test
  void goesToNothingAndBack() {
    Block empty = pool.resize(block, 0);
    assertThat(empty.buffer().capacity()).isZero();

    assertFilled(fill(pool.resize(empty, 64), 3), 3);
    assertFilled(fill(pool.resize(pool.allocate("empty", 0), 64), 4), 4);
    assertThat(pool.stats().activeBytes()).isEqualTo(128);
  }

  @Test
  void aboveALoweredMaxBytesABlockGrowsOnlyUpToIt() {
    pool.setMaxBytes(200);

    assertThat(pool.resize(block, 200).size()).isEqualTo(200);

    assertThat(pool.tryResizeInPlace(block, 201)).isNull();
    assertRefused(Reason.LIMIT, () -> pool.resize(block, 201));
    assertThat(pool.resize(block, 8).size()).isEqualTo(8);
  }

  @Test
  void roomThatAShrinkLeavesServesAWaiter() throws Exception {
    pool.allocate("wall", 896);
    FutureTask<Block> waiter =
        new FutureTask<>(() -> pool.allocate("waiter", 120, Duration.ofDays(1)));
    new Thread(waiter).start();
    Await.until("it waits", () -> pool.stats().waiting() == 1);

    pool.resize(block, 8);

    assertThat(offsetOf(waiter.get())).isEqualTo(offsetOf(block) + 8);
  }

  private static int offsetOf(Block block) {
    return block.buffer().arrayOffset();
  }
}
