package dev.rsrc.memory;

import static dev.rsrc.contract.Bytes.assertFilled;
import static dev.rsrc.contract.Bytes.bytesOf;
import static dev.rsrc.contract.Bytes.contents;
import static dev.rsrc.contract.Bytes.fill;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.BlockPoolBuilder;
import dev.rsrc.FixedPool;
import dev.rsrc.Holder;
import dev.rsrc.Pools;
import dev.rsrc.VariablePool;
import dev.rsrc.contract.VerifiedPools;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(VerifiedPools.class)
class CallersMemoryTest {
  private static final int GIB = 1 << 30;

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"heap", "direct", "mapped", "sliced"})
  void nothingOutsidePositionToLimitIsTouched(String kind) throws IOException {
    ByteBuffer memory =
        switch (kind) {
          case "heap" -> ByteBuffer.allocate(1000);
          case "direct" -> ByteBuffer.allocateDirect(1000);
          case "mapped" -> map("file", 1000);
          default -> ByteBuffer.allocate(2000).slice(501, 1000);
        };
    memory.put(bytesOf(1000, 7)).position(101).limit(899).order(ByteOrder.LITTLE_ENDIAN);

    for (BlockPoolBuilder<?> builder :
        List.of(Pools.fixed("p", 11).in(memory), Pools.variable("p").in(memory))) {
      try (BlockPool pool = builder.checked().wiped().build()) {
        List<Block> all =
            Stream.generate(() -> pool.tryAllocate("rx", 11)).takeWhile(b -> b != null).toList();
        all.forEach(block -> fill(block, 1).putInt(0, 0x02030405));
        assertThat(all).hasSizeBetween(32, 33);
        assertThat(contents(memory)).containsSequence(2, 3, 4, 5, 1);
        pool.wipe();
        all.forEach(Block::close);
      }

      assertThat(contents(memory)).startsWith(bytesOf(101, 7)).endsWith(bytesOf(101, 7));
      assertThat(List.of(memory.position(), memory.limit())).containsExactly(101, 899);
    }
  }

  @Test
  void blockOfAMappedFileIsWrittenToThatFile() throws IOException {
    MappedByteBuffer memory = map("file", 64);

    Pools.variable("p").in(memory).build().copyOf("record", "kept on disk");
    memory.force();

    assertThat(Files.readString(directory.resolve("file"))).contains("kept on disk");
  }

  @Test
  void poolMayLiveInABlockOfAnother() {
    VariablePool outer = Pools.variable("outer").build();
    Block before = fill(outer.allocate("before", 8), 1);
    Block home = outer.allocate("inner", 640);
    Block after = fill(outer.allocate("after", 8), 3);
    FixedPool inner = Pools.fixed("inner", 64).in(home.buffer()).build();

    IntStream.range(0, 10).forEach(unused -> fill(inner.allocate("rx"), 2));

    assertThat(inner.tryAllocate("late")).isNull();
    assertFilled(before, 1);
    assertFilled(home, 2);
    assertFilled(after, 3);
    assertThat(outer.resources("inner", 100)).hasSize(1);
    assertThat(outer.stats().active()).isEqualTo(3);
  }

  /** The files are sparse, so only the pages that are written take room. */
  @Test
  void poolsHoldMoreThanFourGibibytes() throws IOException {
    VariablePool files = Pools.variable("files").in(map("first", Integer.MAX_VALUE)).build();
    files.addMemory(map("second", Integer.MAX_VALUE));
    files.addMemory(map("third", Integer.MAX_VALUE));
    assertThat(files.stats().reservedBytes()).isEqualTo(3L * Integer.MAX_VALUE);
    int size = GIB / 2;

    holdNineBlocks(files, size);
    for (BlockPoolBuilder<?> builder :
        List.of(
            Pools.fixed("p", size).from(files).initial(9),
            Pools.variable("p").from(files).capacityFor(9, size),
            Pools.region("p").from(files))) {
      try (BlockPool pool = builder.build()) {
        holdNineBlocks(pool, size);
      }
    }
    assertThat(files.stats().active()).isZero();
  }

  private static void holdNineBlocks(BlockPool pool, int size) {
    List<Block> all = Stream.generate(() -> pool.allocate("large", size)).limit(9).toList();
    all.forEach(block -> block.putLong(size - 8, block.id()));

    assertThat(all).allMatch(block -> block.getLong(size - 8) == block.id());
    assertThat(pool.stats().activeBytes()).isEqualTo(9L * size);
    assertThat(pool.holders()).extracting(Holder::bytes).containsExactly(9L * size);
    pool.verify();
    all.forEach(Block::close);
  }

  private MappedByteBuffer map(String name, int size) throws IOException {
    try (FileChannel file =
        FileChannel.open(directory.resolve(name), CREATE_NEW, SPARSE, READ, WRITE)) {
      return file.map(FileChannel.MapMode.READ_WRITE, 0, size);
    }
  }
}
