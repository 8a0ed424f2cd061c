package dev.rsrc.trust;

import static dev.rsrc.trust.Children.usedHeap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rsrc.Block;
import dev.rsrc.FixedPool;
import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/**
 * Great numbers cost in proportion. Memory is measured. Time is not, but at these sizes anything
 * quadratic would outlast the test's patience.
 */
class ScaleTest {
  private static final int MILLION = 1_000_000;

  @Test
  void aMillionNamesAndTenThousandPoolsCostInProportion() {
    Children.run(Program.class, List.of("-Xms512m", "-Xmx512m"));
  }

  @Test
  void aRegionEndsAHundredThousandChildrenAndCleanups() {
    AtomicInteger cleanups = new AtomicInteger();
    Region root = Pools.region("wide").build();
    for (int index = 0; index < 100_000; index++) {
      root.child("child").attach("cleanup", cleanups::incrementAndGet);
    }
    Task.run(root::close).result();
    assertThat(cleanups).hasValue(100_000);
    Kind.assertGone(root);
  }

  static final class Program {
    public static void main(String[] args) {
      passingNames();
      liveNames();
      pools();
    }

    private static void passingNames() {
      try (FixedPool pool = Pools.fixed("names", 8).build()) {
        pool.allocate("first").close();
        long before = usedHeap();
        for (int index = 0; index < MILLION; index++) {
          pool.allocate("request " + index).close();
        }
        assertThat(usedHeap() - before).as("heap for names that are gone").isLessThan(MILLION);
      }
    }

    private static void liveNames() {
      try (FixedPool pool = Pools.fixed("names", 8).max(MILLION).build()) {
        long before = usedHeap();
        List<Block> held = new ArrayList<>(MILLION);
        for (int index = 0; index < MILLION; index++) {
          held.add(pool.allocate("request " + index));
        }
        // With the name and the handle, which take most of it.
        assertThat((usedHeap() - before) / MILLION).as("heap for each").isLessThan(200);
        assertThat(pool.printLong()).contains("999900 more holders", "999000 more resources");
        for (int refusal = 0; refusal < 200; refusal++) {
          assertThatThrownBy(() -> pool.allocate("late")).hasMessageContaining("999997 more");
        }
        held.forEach(Block::close);
        held = null;
        pool.trim();
        assertThat(usedHeap() - before).as("heap after trim").isLessThan(2 * MILLION);
      }
    }

    private static void pools() {
      long before = usedHeap();
      int threads = Thread.activeCount();
      for (int index = 0; index < 10_000; index++) {
        Kind.values()[index % Kind.values().length].open("pool " + index, 1);
      }
      assertThat((usedHeap() - before) / 10_000).as("heap for each pool").isLessThan(8192);
      assertThat(Thread.activeCount()).isLessThanOrEqualTo(threads + 1);
      assertThat(Pools.printShort().lines()).hasSize(10_000);
      Kind.FIXED.open("one more", 1);
      assertThat(Pools.printShort()).endsWith("1 more pools left out");
      assertThat(Pools.find("one more")).isPresent();
      Pools.all().forEach(Pool::close);
      assertThat(usedHeap() - before).as("heap after close").isLessThan(2 * MILLION);
    }
  }
}
