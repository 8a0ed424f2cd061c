package dev.rsrc.engines;

import static dev.rsrc.contract.Failures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Block;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.PoolStats;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.contract.VerifiedPools;
import dev.rsrc.testing.Await;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** How much room a region has, and what makes more. */
@ExtendWith(VerifiedPools.class)
class RegionLimitsTest {
  private Region root;
  private Region child;

  @BeforeEach
  void open() {
    root = Pools.region("root").onHeap().sizes(1000, 200).build();
    child = root.child("child");
  }

  @Test
  void largestFreeBlockIsTheRestOfTheChunkOrWhatASpareOneWouldTake() {
    assertThat(root.stats().largestFreeBlock()).isZero();
    root.allocate("most", 904);
    assertThat(root.stats().largestFreeBlock()).isEqualTo(96);

    child.allocate("any", 8);
    child.reset();

    assertThat(root.stats().largestFreeBlock()).isEqualTo(200);
    assertThat(child.stats().largestFreeBlock()).isEqualTo(1000);
    child.close();
    assertThat(child.stats().largestFreeBlock()).isZero();
  }

  @Test
  void bigBlockSizeIsAQuarterOfAChunkByDefault() {
    root.setSizes(1024, 0);
    root.allocate("most", 1000);

    root.allocate("big", 264);
    assertThat(root.stats().reservedBytes()).isEqualTo(1024 + 264);
    root.allocate("small", 256);
    assertThat(root.stats().reservedBytes()).isEqualTo(1024 + 264 + 1024);
  }

  @Test
  void childMayUseItsMaxBytesToTheLast() {
    child.setMaxBytes(1200);
    child.allocate("first", 1000);

    child.allocate("last", 200);

    assertRefused(Reason.LIMIT, () -> child.allocate("late", 8));
    assertThat(child.stats().reservedBytes()).isEqualTo(1200);
  }

  @Test
  void spareChunksMakeWayForABigBlockUnderMaxBytes() {
    root.setMaxBytes(2500);
    child.allocate("first", 1000);
    child.allocate("second", 200);
    child.reset();

    assertThat(root.allocate("big", 2400).size()).isEqualTo(2400);
  }

  @Test
  void resetWithACleanupEmptiesTheCountsOfTheChildAndItsParent() {
    Region request = child.child("request");
    request.allocate("rx", 40);
    request.attach("cleanup", () -> {});

    request.reset();

    assertThat(child.stats())
        .extracting(PoolStats::active, PoolStats::activeBytes, PoolStats::reservedBytes)
        .containsExactly(1L, 0L, 0L);
    assertThat(request.stats().active()).isZero();
  }

  @Test
  void waiterCountsInItsRegionAndItsAncestorsOnly() {
    Region request = child.child("request");
    Region sibling = root.child("sibling");

    waiterIn(request);

    assertThat(child.stats().waiting()).isOne();
    assertThat(root.stats().waiting()).isOne();
    assertThat(sibling.stats().waiting()).isZero();
  }

  @Test
  void raisingAChildsMaxServesItsWaiter() throws Exception {
    Future<Block> waiter = waiterIn(child);

    child.setMax(2);

    assertThat(waiter.get().isLive()).isTrue();
  }

  @Test
  void resetOfAChildServesItsWaiter() throws Exception {
    Future<Block> waiter = waiterIn(child);

    child.reset();

    assertThat(waiter.get().isLive()).isTrue();
  }

  private static Future<Block> waiterIn(Region region) {
    region.setMax(1);
    region.allocate("owner", 8);
    FutureTask<Block> waiter =
        new FutureTask<>(() -> region.allocate("waiter", 8, Duration.ofDays(1)));
    new Thread(waiter).start();
    Await.until("it waits", () -> region.stats().waiting() == 1);
    return waiter;
  }
}
