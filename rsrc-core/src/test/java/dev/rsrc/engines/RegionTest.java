package dev.rsrc.engines;

import static dev.rsrc.contract.Bytes.assertFilled;
import static dev.rsrc.contract.Bytes.contents;
import static dev.rsrc.contract.Bytes.fill;
import static dev.rsrc.contract.Failures.assertMisuse;
import static dev.rsrc.contract.Failures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.rsrc.Block;
import dev.rsrc.DynamicPool;
import dev.rsrc.Holder;
import dev.rsrc.MisuseException.Kind;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.ResourceInfo;
import dev.rsrc.contract.Observed;
import dev.rsrc.contract.VerifiedPools;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Where a region's blocks lie. Its source pool shows each chunk that it fetches. */
@ExtendWith(VerifiedPools.class)
class RegionTest {
  private DynamicPool source;
  private Region region;

  @BeforeEach
  void open() {
    source = Pools.dynamic("source").build();
    region = Pools.region("root").sizes(1000, 200).from(source).build();
  }

  @Test
  void requestsThatFitTogetherShareOneChunkEvenIfTheyAreBig() {
    region.allocate("a", 504);
    region.allocate("b", 496);

    assertThat(chunks()).containsExactly(1000L);
  }

  @Test
  void bigRequestThatDoesNotFitGetsItsOwnMemoryAndTheChunkStaysCurrent() {
    region.allocate("a", 800);

    region.allocate("big", 208);
    region.allocate("rest", 200);

    assertThat(chunks()).containsExactly(1000L, 208L);
  }

  @Test
  void smallRequestThatDoesNotFitStartsANewChunk() {
    region.allocate("a", 808);

    region.allocate("small", 200);
    region.allocate("rest", 800);

    assertThat(chunks()).containsExactly(1000L, 1000L);
  }

  @Test
  void lessThanBigBlockSizeIsWastedInAChunk() {
    SplittableRandom random = new SplittableRandom(17);
    Map<byte[], Integer> unused = new IdentityHashMap<>();
    for (int count = 0; count < 2000; count++) {
      ByteBuffer view = region.allocate("rx", 8 * random.nextInt(1, 60)).buffer();
      unused.putIfAbsent(view.array(), view.array().length);
      unused.merge(view.array(), -view.capacity(), Integer::sum);
    }

    assertThat(unused.values().stream().filter(bytes -> bytes >= 200))
        .as("only the current chunk")
        .hasSizeLessThanOrEqualTo(1);
  }

  @Test
  void closingABlockEndsOnlyItsTracking() {
    Block first = fill(region.allocate("first", 100), 1);
    ByteBuffer view = first.buffer();

    first.close();
    fill(region.allocate("second", 100), 2);

    assertThat(contents(view)).containsOnly(1);
    assertThat(region.holders()).extracting(Holder::name).containsExactly("second");
  }

  @Test
  void newSizesApplyFromTheNextChunkAndZeroIsTheDefault() {
    region.allocate("a", 1000);
    region.setSizes(64, 32);
    region.allocate("b", 32);
    region.allocate("big", 40);
    region.setSizes(0, 0);
    region.allocate("c", 2048);

    assertThat(chunks()).containsExactly(1000L, 64L, 40L, 8192L);
  }

  @Test
  void badSizesAreRefusedAndTheOldOnesStay() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> region.setSizes(64, 65))
        .withMessageContainingAll("64", "65");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> region.setSizes(-9, 0))
        .withMessageContaining("-9");

    region.allocate("a", 8);
    assertThat(chunks()).containsExactly(1000L);
  }

  @Test
  void resetEndsEverythingKeepsItsChunksAndStaysOpen() {
    Block old = region.allocate("old", 1000);
    Region child = region.child("child");
    Block childs = child.allocate("old", 1000);

    region.reset();

    assertThat(List.of(old, childs)).noneMatch(Block::isLive);
    assertThatIllegalStateException().isThrownBy(() -> child.allocate("late", 1));
    Block owner = fill(region.allocate("new", 1000), 2);
    assertMisuse(Kind.USE_AFTER_FREE, () -> fill(old, 1));
    assertFilled(owner, 2);
    assertThat(source.stats().totalAllocations()).isEqualTo(2);
    assertThat(region.trim()).isEqualTo(1000);
  }

  @Test
  void closeIsNeverALeakAndGivesAllMemoryBack() {
    Block block = region.allocate("rx", 100);
    region.child("child").allocate("big", 5000);

    region.close();

    assertThat(block.isLive()).isFalse();
    assertThat(region.stats().misuses()).isZero();
    assertThat(chunks()).isEmpty();
    assertThatIllegalStateException().isThrownBy(() -> region.child("late"));
    assertThatIllegalStateException().isThrownBy(() -> region.attach("late", () -> {}));
    assertThatIllegalStateException().isThrownBy(region::reset);
  }

  @Test
  void rootListsWhatItsChildrenHoldUnderTheirNames() {
    Region request = region.child("request");
    Block header = request.allocate("header", 10);
    request.child("part").allocate("body", 20);

    request.rename("GET");

    assertThat(region.resources("", 10))
        .extracting(ResourceInfo::name)
        .containsExactly("GET", "GET/header", "GET/part", "GET/part/body");
    assertThat(request.resources("", 10))
        .extracting(ResourceInfo::name)
        .containsExactly("header", "part", "part/body");
    assertThat(region.stats().activeBytes()).isEqualTo(30);
    assertThat(region.owns(header)).isTrue();
    assertThat(Pools.all()).contains(region).doesNotContain(request);
  }

  @Test
  void limitOfARegionCoversItsChildrenButNotItsSiblings() {
    Region limited = region.child("limited");
    limited.setMax(2);
    Region grandchild = limited.child("grandchild");
    grandchild.allocate("a", 8);

    assertRefused(Reason.LIMIT, () -> grandchild.allocate("b", 8));
    assertRefused(Reason.LIMIT, () -> limited.child("another"));
    assertThat(region.child("sibling").tryAllocate("c", 8)).isNotNull();
  }

  @Test
  void childUsesItsParentsHelpersUntilItHasItsOwn() {
    List<String> freed = new ArrayList<>();
    region.onFree(block -> freed.add("root's: " + block.name()));
    region.child("plain").allocate("a", 8);
    Region special = region.child("special");
    special.onFree(block -> freed.add("own: " + block.name()));
    special.allocate("b", 8);

    region.reset();

    assertThat(freed).containsExactly("own: b", "root's: a");
  }

  @Test
  void aMillionChildrenFetchNoNewChunkAndLeaveNothingBehind() {
    serve(100);
    long fetched = source.stats().totalAllocations();
    long bookkeeping = Footprint.of(region);

    serve(1_000_000);

    assertThat(source.stats().totalAllocations()).isEqualTo(fetched);
    assertThat(region.stats().active()).isZero();
    assertThat(Footprint.of(region)).isLessThan(bookkeeping + 4096);
  }

  @Test
  void childrenWithCleanupsFetchNoNewChunkEither() {
    AtomicInteger cleanups = new AtomicInteger();
    for (int count = 0; count < 1000; count++) {
      try (Region request = region.child("request")) {
        request.attach("file", cleanups::incrementAndGet);
        IntStream.range(0, 15).forEach(unused -> request.allocate("field", 200));
      }
    }

    assertThat(cleanups).hasValue(1000);
    assertThat(source.stats().totalAllocations()).isEqualTo(3);
  }

  @Test
  void childrenWithABigBlockFetchNoNewMemoryEither() {
    for (int count = 0; count < 1000; count++) {
      try (Region request = region.child("request")) {
        request.allocate("header", 900);
        request.allocate("body", 5000);
      }
    }

    assertThat(source.stats().totalAllocations()).isEqualTo(2);
  }

  @Test
  void childrenWithSizesOfTheirOwnDoNotPileUpChunks() {
    for (int count = 0; count < 500; count++) {
      try (Region request = region.child("request")) {
        request.setSizes(1000 + 8 * count, 0);
        request.allocate("body", 100);
      }
    }

    assertThat(region.stats().reservedBytes()).isLessThan(100_000);
  }

  @Test
  void resetFromAHelperThatHasClearedItselfKeepsThatBlocksChunkUntilItIsFreed() {
    Block block = region.allocate("rx", 8);
    region.onFree(
        freed -> {
          region.onFree(null);
          region.reset();
          region.allocate("next", 8);
          assertThat(chunks()).hasSize(2);
        });

    block.close();

    assertThat(chunks()).hasSize(1);
  }

  @Test
  void childIsRenamedWithItsRow() {
    Region child = region.child("request");

    Observed.of(region).renameResource(region.resources("", 1).get(0).id(), "suspect");

    assertThat(child.name()).isEqualTo("suspect");
  }

  private void serve(int requests) {
    for (int count = 0; count < requests; count++) {
      try (Region request = region.child("request")) {
        request.allocate("header", 100);
      }
    }
  }

  private List<Long> chunks() {
    return source.resources("root", 100).stream().map(ResourceInfo::size).toList();
  }
}
