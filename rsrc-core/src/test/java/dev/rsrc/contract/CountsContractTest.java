package dev.rsrc.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Holder;
import dev.rsrc.PoolStats;
import dev.rsrc.Resource;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass(name = "{0}")
@MethodSource("dev.rsrc.contract.Variant#all")
class CountsContractTest extends PoolContract {
  @Test
  void newPoolHasCountedNothing() {
    PoolStats stats = pool.stats();

    assertThat(
            List.of(
                stats.active(),
                stats.max(),
                stats.totalAllocations(),
                stats.highWater(),
                stats.refusals(),
                stats.outOfMemoryCount(),
                stats.misuses(),
                stats.waiting(),
                stats.activeBytes(),
                stats.maxBytes()))
        .containsOnly(0L);
    assertThat(stats.lowWater()).isEqualTo(stats.free());
    assertThat(pool.holders()).isEmpty();
  }

  @Test
  void countsFollowEveryWayToAllocateAndFree() throws Exception {
    Resource first = allocate("a");
    Resource second = tryAllocate("b");
    allocate("c", FOREVER);
    first.close();
    pool.free(second);
    allocate("d");

    PoolStats stats = pool.stats();
    assertThat(stats.active()).isEqualTo(2);
    assertThat(stats.totalAllocations()).isEqualTo(4);
    assertThat(stats.highWater()).isEqualTo(3);
    assertThat(stats.activeBytes()).isEqualTo(2 * size());
    assertThat(stats.reservedBytes()).isGreaterThanOrEqualTo(stats.activeBytes());
  }

  @Test
  void highWaterKeepsAPeakThatNobodyLookedAt() {
    allocate("a", 5).forEach(Resource::close);
    allocate("b", 9).forEach(Resource::close);
    allocate("c", 2);

    assertThat(pool.stats().highWater()).isEqualTo(9);
  }

  @Test
  void statsAreASnapshot() {
    PoolStats before = pool.stats();
    allocate("rx");
    assertThat(before.active()).isZero();
  }

  @Test
  void resourceMayBeRenamedAndFreedOnAnotherThread() throws Exception {
    Resource resource = onAnotherThread(() -> allocate("rx")).get();
    resource.rename("parse");
    assertThat(onAnotherThread(pool::holders).get())
        .extracting(Holder::name)
        .containsExactly("parse");

    resource.close();
    assertThat(pool.stats().active()).isZero();
  }

  @Test
  void trimTakesNothingFromOwners() {
    List<Resource> resources = allocate("rx", 600);
    Resource kept = resources.get(599);
    Object contents = mark(kept);
    resources.subList(0, 599).forEach(Resource::close);

    pool.trim();

    allocate("later", 600).forEach(PoolContract::mark);
    assertThat(read(kept)).isEqualTo(contents);
    assertThat(pool.stats().active()).isEqualTo(601);
  }
}
