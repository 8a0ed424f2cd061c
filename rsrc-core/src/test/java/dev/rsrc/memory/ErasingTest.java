package dev.rsrc.memory;

import static dev.rsrc.contract.Bytes.assertFilled;
import static dev.rsrc.contract.Bytes.bytesOf;
import static dev.rsrc.contract.Bytes.contents;
import static dev.rsrc.contract.Bytes.fill;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.BlockPoolBuilder;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.VariablePool;
import dev.rsrc.contract.VerifiedPools;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * {@code zeroed()}, {@code wiped()} and {@code wipe()}, seen through memory that the test holds.
 */
@ExtendWith(VerifiedPools.class)
class ErasingTest {
  private static final byte SECRET = 0x5e;

  private final ByteBuffer memory = ByteBuffer.allocate(1024);

  @ParameterizedTest
  @ValueSource(strings = {"fixed", "variable", "region"})
  void zeroedBlocksShowNoOldByte(String kind) {
    memory.put(0, bytesOf(1024, SECRET));
    BlockPool pool = builder(kind).zeroed().build();

    for (int size : new int[] {100, 13, 128}) {
      Block block = pool.allocate("rx", size);
      assertFilled(block, 0);
      fill(block, SECRET).close();
      if (pool instanceof Region region) {
        region.reset();
      }
    }
  }

  @Test
  void zeroedBlockGrowsByZeroesInPlaceAndWhenItMoves() {
    memory.put(0, bytesOf(1024, SECRET));
    VariablePool pool = Pools.variable("p").in(memory).zeroed().build();
    Block block = pool.resize(fill(pool.allocate("rx", 64), 1), 3);

    block = pool.tryResizeInPlace(block, 50);
    pool.allocate("wall", 8);
    block = pool.resize(block, 300);

    assertThat(contents(block)).isEqualTo(Arrays.copyOf(bytesOf(3, 1), 300));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fixed", "variable", "region"})
  void wipedPoolZeroesOnFreeAndOnClose(String kind) {
    BlockPool pool = builder(kind).wiped().build();
    Block first = fill(pool.allocate("key", 100), SECRET);
    Block second = fill(pool.allocate("key", 13), SECRET);
    List<Byte> seenByOnFree = new ArrayList<>();
    pool.onFree(block -> seenByOnFree.add(block.getByte(0)));

    ByteBuffer stale = first.buffer();
    first.close();
    assertThat(secrets()).isEqualTo(13);
    second.close();
    stale.put(SECRET);
    pool.close();

    assertThat(secrets()).isZero();
    assertThat(seenByOnFree).containsExactly(SECRET, SECRET);
  }

  @Test
  void wipedPoolKeepsNoCopyAfterAShrinkOrAMove() {
    VariablePool pool = Pools.variable("p").in(memory).wiped().build();
    Block block = fill(pool.allocate("key", 100), SECRET);
    pool.allocate("wall", 8);

    block = pool.resize(block, 21);
    assertThat(secrets()).isEqualTo(21);
    block = pool.resize(block, 500);

    assertThat(secrets()).isEqualTo(21);
    assertThat(contents(block)).startsWith(bytesOf(21, SECRET));
  }

  @Test
  void wipedRegionZeroesWhatEndsWithAChildOrAReset() {
    Region root = (Region) builder("region").wiped().build();
    fill(root.allocate("key", 10), SECRET);
    try (Region child = root.child("child")) {
      fill(child.allocate("key", 300), SECRET);
    }
    assertThat(secrets()).isEqualTo(10);

    root.reset();

    assertThat(secrets()).isZero();
  }

  @Test
  void wipedDynamicPoolZeroesWhatItLeavesToTheCollector() {
    Block block = fill(Pools.dynamic("p").wiped().build().allocate("key", 100), SECRET);
    ByteBuffer view = block.buffer();

    block.close();

    assertThat(contents(view)).containsOnly(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fixed", "variable", "region"})
  void wipeZeroesLiveAndFreedBlocksOfAnyPool(String kind) {
    BlockPool pool = builder(kind).build();
    fill(pool.allocate("live", 100), SECRET);
    fill(pool.allocate("freed", 100), SECRET).close();
    assertThat(secrets()).isEqualTo(200);

    pool.wipe();

    assertThat(secrets()).isZero();
  }

  @Test
  void wipeOfAChildSparesItsParent() {
    Region root = Pools.region("root").build();
    Block parents = fill(root.allocate("kept", 8), 1);
    Region child = root.child("child");
    Block grandchilds = fill(child.child("grandchild").allocate("key", 8), SECRET);

    child.wipe();

    assertFilled(parents, 1);
    assertFilled(grandchilds, 0);
  }

  @Test
  void wipeOfAChildZeroesItsClosedBlocksToo() {
    Region child = ((Region) builder("region").build()).child("child");
    fill(child.allocate("key", 100), SECRET).close();

    child.wipe();

    assertThat(secrets()).isZero();
  }

  @Test
  void wipeOfAChildReachesItsDescendantsButNotItsSiblings() {
    Region root = Pools.region("root").build();
    Region child = root.child("child");
    Block below = fill(child.child("grandchild").allocate("rx", 64), 1);
    Block beside = fill(root.child("sibling").allocate("rx", 64), 1);

    child.wipe();

    assertFilled(below, 0);
    assertFilled(beside, 1);
  }

  private BlockPoolBuilder<?> builder(String kind) {
    return switch (kind) {
      case "fixed" -> Pools.fixed("p", 128).in(memory);
      case "variable" -> Pools.variable("p").in(memory);
      default -> Pools.region("p").from(Pools.fixed("source", 512).in(memory).build());
    };
  }

  private long secrets() {
    return IntStream.range(0, memory.capacity()).filter(at -> memory.get(at) == SECRET).count();
  }
}
