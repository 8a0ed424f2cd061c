package dev.rsrc.memory;

import static dev.rsrc.contract.Bytes.assertFilled;
import static dev.rsrc.contract.Bytes.fill;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Named.named;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.BlockPoolBuilder;
import dev.rsrc.DynamicPool;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.contract.VerifiedPools;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@ExtendWith(VerifiedPools.class)
class MemoryKindsTest {
  private static final int BLOCK_SIZE = 5000;

  static Stream<Named<BlockPoolBuilder<?>>> kinds() {
    return Stream.of(
        named("fixed", Pools.fixed("p", BLOCK_SIZE)),
        named("variable", Pools.variable("p")),
        named("dynamic", Pools.dynamic("p")),
        named("region", Pools.region("p")));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void memoryIsDirectByDefaultExceptInADynamicPool(BlockPoolBuilder<?> kind) {
    BlockPool pool = kind.build();
    assertDirect(pool, !(pool instanceof DynamicPool));
    assertThat(kind.direct().build().allocate("rx", 3).buffer().alignmentOffset(0, 8)).isZero();
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void heapMemoryHasAnArray(BlockPoolBuilder<?> kind) {
    BlockPool pool = kind.onHeap().build();
    assertDirect(pool, false);
    assertThat(pool.allocate("rx", 3).buffer().arrayOffset() % 8).isZero();
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void everyBlockIsAlignedAsAskedFor(BlockPoolBuilder<?> kind) {
    for (int alignment = 1; alignment <= 4096; alignment *= 2) {
      assertAligned(kind.direct().alignment(alignment).build(), alignment);
    }
    assertAligned(kind.checked().build(), 4096);
  }

  @Test
  void alignmentHoldsInAnUnalignedBufferAndFromAnUnalignedPool() {
    BlockPool source = Pools.variable("source").alignment(1).build();
    source.allocate("odd", 3);

    assertAligned(Pools.fixed("p", BLOCK_SIZE).in(unaligned()).alignment(4096).build(), 4096);
    assertAligned(Pools.variable("p").in(unaligned()).alignment(4096).build(), 4096);
    assertAligned(Pools.fixed("p", BLOCK_SIZE).from(source).alignment(4096).build(), 4096);
    assertAligned(Pools.variable("p").from(source).alignment(4096).build(), 4096);
    assertAligned(Pools.region("p").from(source).alignment(4096).build(), 4096);
  }

  @Test
  void paddingForAlignmentCountsAgainstMaxBytes() {
    BlockPool pool = Pools.fixed("p", 4096).alignment(4096).maxBytes(5 * 4096).build();

    long count = Stream.generate(() -> pool.tryAllocate("rx", 1)).takeWhile(b -> b != null).count();

    assertThat(count).isEqualTo(4);
    assertThat(pool.stats().reservedBytes()).isBetween(4L * 4096 + 1, 5L * 4096);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  @Tag("before25")
  void arenasAreRefusedBeforeJava25(BlockPoolBuilder<?> kind) {
    assertThatExceptionOfType(UnsupportedOperationException.class)
        .isThrownBy(() -> kind.arenaBacked().build())
        .withMessageContaining("Java 25");
  }

  @ParameterizedTest
  @MethodSource("kinds")
  @Tag("java25")
  void arenaIsReleasedAtOnceAndAViewOfItThenThrows(BlockPoolBuilder<?> kind) {
    BlockPool pool = kind.arenaBacked().alignment(4096).build();
    Block block = pool.allocate("rx", 8);
    ByteBuffer view = block.buffer().putLong(0, 7);
    assertThat(view.alignmentOffset(0, 4096)).isZero();

    block.close();
    if (pool instanceof Region region) {
      region.reset();
    }
    pool.trim();

    assertThat(pool.stats().reservedBytes()).isZero();
    assertThatIllegalStateException().isThrownBy(() -> view.getLong(0));
    assertAligned(pool, 4096);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  @Tag("java25")
  void blockWorksAsAMemorySegment(BlockPoolBuilder<?> kind) throws Exception {
    Class<?> type = Class.forName("java.lang.foreign.MemorySegment");
    BlockPool pool = kind.build();
    Block block = pool.allocate("rx", 21);
    Block neighbour = fill(pool.allocate("neighbour", 21), 1);

    Object segment = type.getMethod("ofBuffer", Buffer.class).invoke(null, block.buffer());
    type.getMethod("fill", byte.class).invoke(segment, (byte) 9);

    assertThat(type.getMethod("byteSize").invoke(segment)).isEqualTo(21L);
    assertFilled(block, 9);
    assertFilled(neighbour, 1);
  }

  private static ByteBuffer unaligned() {
    return ByteBuffer.allocateDirect(1 << 16).position(3);
  }

  private static void assertDirect(BlockPool pool, boolean direct) {
    assertThat(Stream.of(0, 3).map(size -> pool.allocate("rx", size).buffer().isDirect()))
        .containsOnly(direct);
  }

  private static void assertAligned(BlockPool pool, int alignment) {
    assertThat(
            Stream.of(1, 7, 100, 4095, 4097, 3)
                .map(size -> pool.allocate("rx", size).buffer().alignmentOffset(0, alignment)))
        .as("offsets from a multiple of %d", alignment)
        .containsOnly(0);
  }
}
