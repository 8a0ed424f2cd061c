package dev.rsrc.trust;

import static dev.rsrc.trust.Kind.SIZE;
import static dev.rsrc.trust.Kind.assertGone;
import static dev.rsrc.trust.Kind.assertWhole;
import static dev.rsrc.trust.Kind.take;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.Pool;
import dev.rsrc.PoolExhaustedException;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.Resource;
import dev.rsrc.VariablePool;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each limit in docs/guarantees.md: all works up to it, and past it comes a refusal or a cut. */
class LimitsTest {
  private static final int LARGEST_BLOCK = 2_147_418_112;

  @Test
  void aBlockSizeMayBeFromOneToTheLargest() {
    for (int size : new int[] {1, LARGEST_BLOCK}) {
      try (Pool<?> pool = Pools.fixed("edge", size).build()) {
        assertThat(pool.printShort()).contains(Integer.toString(size));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aLongNameIsKeptWholeAndCutInEveryText(Kind kind) {
    String name = "n".repeat(100_000);
    Pool<?> pool = kind.open(name, 1);
    Resource held = take(pool, name);
    assertThat(held.name()).isSameAs(name);
    assertThat(pool.holders().get(0).name()).isEqualTo(name);
    assertThat(Pools.find(name)).containsSame(pool);

    List<String> texts = new ArrayList<>(List.of(pool.printShort(), pool.printLong()));
    texts.add(pool.toString());
    texts.add(held.toString());
    texts.add(catchThrowable(() -> take(pool, name)).getMessage());
    pool.onMisuse(misuse -> texts.add(misuse.getMessage()));
    pool.close();
    held.close();
    held.close();
    texts.add(catchThrowable(() -> take(pool, name)).getMessage());

    assertThat(texts)
        .hasSize(8)
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains('"' + "n".repeat(253) + "...\"")
                    .doesNotContain("n".repeat(254)));
  }

  @Test
  void aNameOf256CharactersIsShownWholeAndNoCutSplitsAnEmoji() {
    try (Pool<?> whole = Kind.FIXED.open("n".repeat(256), 1);
        Pool<?> cut = Kind.FIXED.open("\uD83D\uDE00".repeat(200), 1)) {
      assertThat(whole.printShort()).startsWith('"' + "n".repeat(256) + '"');
      assertThat(cut.printShort()).startsWith('"' + "\uD83D\uDE00".repeat(126) + "...\"");
    }
  }

  @Test
  void printLongSaysWhatItLeftOut() {
    try (Region pool = Pools.region("many").build()) {
      IntStream.range(0, 1000).forEach(index -> take(pool, "holder " + index % 100));
      assertThat(pool.printLong()).doesNotContain("left out");

      take(pool, "one more");

      String text = pool.printLong();
      assertThat(text).contains("1 more holders left out", "1 more resources left out");
      assertThat(text.lines().filter(line -> line.contains("\"holder "))).hasSize(1100);
      assertThat(pool.resources("", Integer.MAX_VALUE)).hasSize(1001);
    }
  }

  @Test
  void whatOnPrintReturnsIsCutAt4096Characters() {
    try (Region pool = Pools.region("wordy").build()) {
      take(pool, "owner");
      pool.onPrint(block -> "x".repeat(1 << 20));
      assertThat(pool.printLong()).contains(" " + "x".repeat(4093) + "...");
    }
  }

  @Test
  void aHandlerThatNeverGivesUpIsAskedSixteenTimes() {
    try (VariablePool pool = Pools.variable("small").capacity(SIZE).max(1).build()) {
      AtomicInteger calls = new AtomicInteger();
      pool.onOutOfMemory(
          (same, bytes) -> calls.incrementAndGet() > 0 && pool.tryAllocate("own", 999) == null);
      assertThat(pool.tryAllocate("large", 999)).isNull();
      assertThat(calls).hasValue(16);
      assertWhole(pool);
    }
  }

  @Test
  void aRequestDoesNotWaitForGoodOnAnotherThreadsStuckGrowth() {
    Gate gate = new Gate();
    try (BlockPool source = Pools.dynamic("source").build();
        BlockPool pool = Site.drawingFrom(source, Kind.FIXED)) {
      source.onAllocate(chunk -> gate.run());
      Task<Resource> stuck = Task.call(() -> take(pool, "stuck"));
      gate.awaitCaller();

      Task.call(() -> take(pool, "next")).result().close();

      gate.open();
      stuck.result().close();
      assertWhole(pool);
    }
  }

  @Test
  void regionsNestAThousandDeepOnASmallStack() throws InterruptedException {
    AtomicInteger cleanups = new AtomicInteger();
    Region root = Pools.region("root").sizes(SIZE, 0).build();
    Region deepest = root;
    for (int depth = 0; depth < 1000; depth++) {
      deepest = deepest.child("c");
      deepest.attach("cleanup", cleanups::incrementAndGet);
    }
    take(deepest, "leaf");
    Region last = deepest;

    assertThatIllegalStateException()
        .isThrownBy(() -> last.child("too deep"))
        .withMessageContaining("1000 levels");
    assertThat(root.resources("leaf", 1).get(0).name()).isEqualTo("c/".repeat(1000) + "leaf");
    root.verify();
    Thread small = new Thread(null, root::close, "small stack", 64 << 10);
    small.start();
    small.join();

    assertThat(cleanups).hasValue(1000);
    assertGone(root);
  }

  @ParameterizedTest
  @EnumSource(names = {"VARIABLE", "REGION"})
  void poolsNest64DeepAndARefusalAndAFreeTravelAllTheWay(Kind kind) {
    Deque<BlockPool> chain = new ArrayDeque<>(List.of(Pools.dynamic("bottom").max(1).build()));
    BlockPool bottom = chain.getFirst();
    Resource held = take(bottom, "owner");
    for (int depth = 0; depth < 64; depth++) {
      chain.push(Site.drawingFrom(chain.getFirst(), kind));
    }
    BlockPool top = chain.getFirst();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Site.drawingFrom(top, kind))
        .withMessageContaining("64");
    assertThat(Task.call(() -> take(top, "refused")).failure())
        .isInstanceOf(PoolExhaustedException.class);
    Task<Resource> waiter = Task.waiting(top);
    held.close();
    waiter.result().close();

    assertWhole(top);
    chain.forEach(Pool::close);
    chain.forEach(Kind::assertGone);
  }

  @Test
  void theLargestBlockWorksToItsLastByteInAPoolOfMoreThan4GiB(@TempDir Path folder)
      throws IOException {
    try (FileChannel file =
            FileChannel.open(folder.resolve("sparse"), CREATE_NEW, SPARSE, READ, WRITE);
        VariablePool pool = Pools.variable("huge").in(map(file, 0)).build()) {
      pool.addMemory(map(file, 1));
      pool.addMemory(map(file, 2));
      List<Block> held =
          IntStream.range(0, 3).mapToObj(index -> pool.allocate("huge", LARGEST_BLOCK)).toList();
      held.forEach(block -> block.putLong(LARGEST_BLOCK - 8, block.id()));

      assertThat(held).allMatch(block -> block.getLong(LARGEST_BLOCK - 8) == block.id());
      assertThat(pool.stats().activeBytes()).isEqualTo(3L * LARGEST_BLOCK);
      assertThatThrownBy(() -> held.get(0).getLong(Integer.MAX_VALUE - 3))
          .isInstanceOf(IndexOutOfBoundsException.class);
      pool.verify();
      held.forEach(Block::close);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"VARIABLE", "DYNAMIC", "REGION"})
  void aLargerBlockIsABadArgument(Kind kind) {
    try (BlockPool pool = (BlockPool) kind.open(1)) {
      pool.setMaxBytes(1 << 20);
      assertThat(pool.tryAllocate("largest", LARGEST_BLOCK)).isNull();
      for (int size : List.of(LARGEST_BLOCK + 1, Integer.MAX_VALUE, Integer.MIN_VALUE)) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> pool.tryAllocate("larger", size))
            .withMessageContainingAll(size + "", LARGEST_BLOCK + "");
        assertThatIllegalArgumentException().isThrownBy(() -> Pools.fixed("larger", size));
      }
      assertWhole(pool);
    }
  }

  @Test
  void overlappingHeapBuffersAreRefused() {
    ByteBuffer memory = ByteBuffer.allocate(4 * SIZE);
    try (VariablePool pool = Pools.variable("own").in(memory.slice(0, 2 * SIZE)).max(4).build()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> pool.addMemory(memory.slice(SIZE, 2 * SIZE)))
          .withMessageContaining("already has");
      pool.addMemory(memory.slice(2 * SIZE, 2 * SIZE));
      assertWhole(pool);
    }
  }

  private static ByteBuffer map(FileChannel file, long index) throws IOException {
    return file.map(FileChannel.MapMode.READ_WRITE, index * LARGEST_BLOCK, LARGEST_BLOCK);
  }
}
