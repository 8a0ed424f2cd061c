package dev.rsrc.trust;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.Lease;
import dev.rsrc.ObjectPool;
import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.Resource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Each kind of pool, behind the few operations that they all have. */
enum Kind {
  FIXED,
  VARIABLE,
  DYNAMIC,
  REGION,
  OBJECT;

  static final int SIZE = 64;

  Pool<?> open(long max) {
    return open(name(), max);
  }

  Pool<?> open(String name, long max) {
    return switch (this) {
      case FIXED -> Pools.fixed(name, SIZE).onHeap().max(max).build();
      case VARIABLE -> Pools.variable(name).onHeap().max(max).build();
      case DYNAMIC -> Pools.dynamic(name).max(max).build();
      case REGION -> Pools.region(name).onHeap().max(max).build();
      case OBJECT -> Pools.objects(name, AtomicLong::new).max(max).build();
    };
  }

  static Resource take(Pool<?> pool, String name) {
    return pool instanceof BlockPool blocks
        ? blocks.allocate(name, SIZE)
        : ((ObjectPool<?>) pool).allocate(name);
  }

  static Resource take(Pool<?> pool, String name, Duration timeout) throws InterruptedException {
    return pool instanceof BlockPool blocks
        ? blocks.allocate(name, SIZE, timeout)
        : ((ObjectPool<?>) pool).allocate(name, timeout);
  }

  static Resource tryTake(Pool<?> pool, String name) {
    return pool instanceof BlockPool blocks
        ? blocks.tryAllocate(name, SIZE)
        : ((ObjectPool<?>) pool).tryAllocate(name);
  }

  static void write(Resource resource, long value) {
    if (resource instanceof Block block) {
      block.putLong(0, value);
    } else {
      ((AtomicLong) ((Lease<?>) resource).get()).set(value);
    }
  }

  static long read(Resource resource) {
    return resource instanceof Block block
        ? block.getLong(0)
        : ((AtomicLong) ((Lease<?>) resource).get()).get();
  }

  /** Nothing is live or lost: it verifies, and gives exactly its max, each to one owner. */
  static void assertWhole(Pool<?> pool) {
    pool.verify();
    assertThat(pool.stats().active()).as("active").isZero();
    assertThat(pool.stats().waiting()).as("waiting").isZero();
    assertThat(pool.holders()).isEmpty();
    List<Resource> all = new ArrayList<>();
    while (all.size() < pool.stats().max()) {
      Resource next = take(pool, "refill");
      write(next, next.id());
      all.add(next);
    }
    assertThat(tryTake(pool, "one too many")).isNull();
    assertThat(all).isNotEmpty().allMatch(each -> read(each) == each.id(), "keeps its contents");
    pool.verify();
    all.forEach(Resource::close);
    pool.verify();
  }

  /** It is closed, and holds on to nothing. */
  static void assertGone(Pool<?> pool) {
    pool.verify();
    assertThat(Pools.all()).doesNotContain(pool);
    assertThat(pool.stats().active()).as("active").isZero();
    assertThat(pool.stats().free()).as("free").isZero();
    assertThat(pool.stats().reservedBytes()).as("reservedBytes").isZero();
  }
}
