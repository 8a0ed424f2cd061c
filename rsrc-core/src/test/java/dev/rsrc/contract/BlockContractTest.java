package dev.rsrc.contract;

import static dev.rsrc.contract.Bytes.assertFilled;
import static dev.rsrc.contract.Bytes.contents;
import static dev.rsrc.contract.Bytes.fill;
import static dev.rsrc.contract.Failures.assertMisuse;
import static dev.rsrc.contract.Failures.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.tuple;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.Holder;
import dev.rsrc.MisuseException.Kind;
import dev.rsrc.Pool;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.PoolStats;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass(name = "{0}")
@MethodSource("dev.rsrc.contract.Variant#ofBlocks")
class BlockContractTest extends PoolContract {
  private BlockPool blocks;

  @BeforeEach
  void narrow() {
    blocks = (BlockPool) (Pool<?>) pool;
  }

  @Test
  void viewIsExactlyTheBlockAndTheSameOnEachCall() {
    blocks.allocate("earlier", 13).buffer().order(ByteOrder.LITTLE_ENDIAN).position(5);
    try (Block reused = blocks.allocate("earlier", 13)) {
      reused.buffer().order(ByteOrder.LITTLE_ENDIAN).position(5).limit(7);
    }
    Block block = blocks.allocate("rx", 13);
    ByteBuffer view = block.buffer();

    assertThat(List.of(block.size(), view.limit(), view.capacity())).containsOnly(13);
    assertThat(view.position()).isZero();
    assertThat(view.order()).isEqualTo(ByteOrder.BIG_ENDIAN);
    assertThat(block.buffer()).isSameAs(view);
  }

  @Test
  void accessorsAreBigEndianWhateverIsDoneToTheView() {
    Block block = blocks.allocate("rx", 15);
    block.buffer().order(ByteOrder.LITTLE_ENDIAN).position(1).limit(2);

    block.putByte(0, (byte) 1);
    block.putInt(1, 0x02030405);
    block.putLong(5, 0x060708090a0b0c0dL);
    block.putBytes(13, new byte[] {14, 15});

    assertThat(contents(block.buffer()))
        .containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    assertThat(block.getByte(14)).isEqualTo((byte) 15);
    assertThat(block.getInt(11)).isEqualTo(0x0c0d0e0f);
    assertThat(block.getLong(0)).isEqualTo(0x0102030405060708L);
  }

  @Test
  void accessOutsideTheBlockTouchesNothing() {
    Block before = fill(blocks.allocate("before", 16), 1);
    Block block = fill(blocks.allocate("rx", 11), 2);
    Block after = fill(blocks.allocate("after", 16), 3);

    assertThat(
            List.<ThrowingCallable>of(
                () -> block.putByte(-1, (byte) 9),
                () -> block.putByte(11, (byte) 9),
                () -> block.putInt(8, 9),
                () -> block.putLong(4, 9),
                () -> block.putLong(Integer.MAX_VALUE - 3, 9),
                () -> block.putBytes(1, new byte[11]),
                () -> block.getByte(11),
                () -> block.getInt(-4),
                () -> block.getLong(4),
                () -> block.getBytes(0, new byte[12])))
        .allSatisfy(access -> assertThatIndexOutOfBoundsException().isThrownBy(access));

    assertFilled(before, 1);
    assertFilled(block, 2);
    assertFilled(after, 3);
  }

  @Test
  void everyAccessToAFreedBlockIsCaught() {
    Block block = blocks.allocate("rx", 16);
    block.buffer();
    block.close();

    assertThat(
            List.<ThrowingCallable>of(
                block::buffer,
                block::toHex,
                () -> block.getByte(0),
                () -> block.getInt(0),
                () -> block.getLong(0),
                () -> block.getBytes(0, new byte[1]),
                () -> block.putByte(0, (byte) 1),
                () -> block.putInt(0, 1),
                () -> block.putLong(0, 1),
                () -> block.putBytes(0, new byte[1])))
        .allSatisfy(
            access ->
                assertMisuse(Kind.USE_AFTER_FREE, access)
                    .hasMessageContainingAll("packets", "rx", "freed"));
  }

  @Test
  void requestOfNoBytesGivesAnEmptyTrackedBlock() {
    Block empty = blocks.allocate("empty", 0);
    Block other = blocks.copyOf("empty", "");

    assertThat(empty.buffer().capacity()).isZero();
    assertThat(blocks.holders())
        .extracting(Holder::count, Holder::bytes)
        .containsExactly(tuple(2L, 0L));
    blocks.verify();
    empty.close();
    assertThat(other.isLive()).isTrue();
  }

  @Test
  void impossibleSizesAreRefusedByValueAndChangeNothing() {
    allocate("rx");
    Counts before = Counts.of(pool);

    for (int size : new int[] {-1, Integer.MIN_VALUE, Integer.MAX_VALUE}) {
      assertThat(
              List.<ThrowingCallable>of(
                  () -> blocks.allocate("bad", size),
                  () -> blocks.tryAllocate("bad", size),
                  () -> blocks.allocate("bad", size, FOREVER)))
          .allSatisfy(
              request ->
                  assertThatIllegalArgumentException()
                      .isThrownBy(request)
                      .withMessageContainingAll("packets", "" + size));
    }
    assertThat(Counts.of(pool)).isEqualTo(before);
  }

  @Test
  void copyOfHoldsTheBytesOrTheTextInUtf8() {
    assertThat(contents(blocks.copyOf("bytes", new byte[] {1, -2, 3}))).containsExactly(1, -2, 3);
    assertThat(contents(blocks.copyOf("text", "é€"))).containsExactly(0xc3, 0xa9, 0xe2, 0x82, 0xac);
  }

  @Test
  void onAllocateRunsAfterTheCopy() {
    List<String> seen = new ArrayList<>();
    blocks.onAllocate(block -> seen.add(new String(contents(block), UTF_8)));

    blocks.copyOf("greeting", "hello");

    assertThat(seen).containsExactly("hello");
  }

  @Test
  void contentsArePrintedOnlyThroughOnPrint() {
    blocks.copyOf("key", "secret");
    assertThat(blocks.printLong()).doesNotContain("secret", "73 65 63");

    blocks.onPrint(Block::toHex);
    assertThat(blocks.printLong()).contains("secret", "73 65 63");
  }

  @Test
  void hexHas16BytesALineAndSaysThatItCutAfter128() {
    String line = "ab ".repeat(16);
    String whole = fill(blocks.allocate("rx", 128), 0xab).toHex();
    List<String> cut = fill(blocks.allocate("rx", 129), 0xab).toHex().lines().toList();

    assertThat(whole.lines()).hasSize(8).allMatch(each -> each.contains(line));
    assertThat(cut).hasSize(9).startsWith(whole.split("\n"));
    assertThat(cut.get(8)).contains("cut", "129").doesNotContain("ab");
  }

  @Test
  void wipeZeroesLiveBlocksAndLeavesThemLive() {
    List<Block> live =
        IntStream.range(0, 100).mapToObj(size -> fill(blocks.allocate("key", size), 7)).toList();

    blocks.wipe();

    live.forEach(block -> assertFilled(block, 0));
    live.forEach(Block::close);
  }

  @Test
  void maxBytesBoundsTheReservedBytesUntilItIsRaised() {
    Block first = fill(blocks.allocate("rx", Variant.BLOCK_SIZE), 1);
    long limit = blocks.stats().reservedBytes();
    blocks.setMaxBytes(limit);
    long count = 1;
    while (blocks.tryAllocate("rx", Variant.BLOCK_SIZE) != null) {
      assertThat(++count * Variant.BLOCK_SIZE).isLessThanOrEqualTo(limit);
    }
    assertThat(blocks.stats())
        .extracting(PoolStats::reservedBytes, PoolStats::maxBytes)
        .containsOnly(limit);

    blocks.setMaxBytes(1);

    assertRefused(Reason.LIMIT, () -> allocate("late")).hasMessageContaining("maxBytes of 1");
    assertFilled(first, 1);
    first.close();
    assertThat(tryAllocate("late")).isNull();
    blocks.setMaxBytes(0);
    assertThat(tryAllocate("late")).isNotNull();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> blocks.setMaxBytes(-3))
        .withMessageContaining("-3");
  }

  @Test
  void oneProgramGivesTheSameResultsOnEveryKind() {
    Deque<Block> window = new ArrayDeque<>();
    StringBuilder output = new StringBuilder();
    for (String word : "the pool always knows who holds what".split(" ")) {
      window.add(blocks.copyOf("read", word));
      if (window.size() == 3) {
        try (Block oldest = window.remove()) {
          output.append(UTF_8.decode(oldest.buffer())).append(' ');
        }
        window.element().rename("next");
      }
    }

    assertThat(output).hasToString("the pool always knows who ");
    assertThat(blocks.holders())
        .extracting(Holder::name, Holder::count, Holder::bytes)
        .containsExactly(tuple("next", 1L, 5L), tuple("read", 1L, 4L));
    assertThat(blocks.stats())
        .extracting(PoolStats::totalAllocations, PoolStats::highWater, PoolStats::activeBytes)
        .containsExactly(7L, 3L, 9L);
  }
}
