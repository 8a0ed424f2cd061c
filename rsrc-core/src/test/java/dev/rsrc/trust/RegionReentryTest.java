package dev.rsrc.trust;

import static dev.rsrc.trust.Kind.assertGone;
import static dev.rsrc.trust.Kind.assertWhole;
import static dev.rsrc.trust.Kind.read;
import static dev.rsrc.trust.Kind.take;
import static dev.rsrc.trust.Kind.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Holder;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.Resource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** While one region of a tree ends, a callback ends another: above it, below it, or the same. */
class RegionReentryTest {
  private static final int LEVELS = 4;

  record End(int level, boolean closes) {
    void apply(List<Region> chain) {
      if (closes) {
        chain.get(level).close();
      } else {
        chain.get(level).reset();
      }
    }
  }

  static Stream<End> ends() {
    return Stream.iterate(0, level -> level + 1)
        .limit(LEVELS)
        .flatMap(level -> Stream.of(new End(level, true), new End(level, false)));
  }

  @ParameterizedTest
  @MethodSource("ends")
  void eachCleanupRunsOnceAndTheTreeStaysWhole(End outer) {
    for (End inner : ends().toList()) {
      for (int level = outer.level; level < LEVELS; level++) {
        for (boolean byCleanup : List.of(true, false)) {
          try {
            play(outer, inner, level, byCleanup);
          } catch (RuntimeException | AssertionError e) {
            String callback = byCleanup ? "a cleanup" : "onFree";
            throw new AssertionError(inner + " from " + callback + " at level " + level, e);
          }
        }
      }
    }
  }

  private static void play(End outer, End inner, int level, boolean byCleanup) {
    Region root = Pools.region("root").onHeap().max(16).build();
    try (root) {
      List<Region> chain = new ArrayList<>();
      AtomicInteger cleanups = new AtomicInteger();
      AtomicBoolean called = new AtomicBoolean();
      List<Resource> newcomers = new ArrayList<>();
      Runnable callback =
          () -> {
            if (!called.getAndSet(true)) {
              unlessClosed(() -> inner.apply(chain));
              // It takes over the records and chunks that have just been given up.
              unlessClosed(() -> newcomers.add(take(root.child("newcomer"), "block")));
              newcomers.forEach(block -> write(block, 42));
            }
          };
      for (int depth = 0; depth < LEVELS; depth++) {
        Region region = depth == 0 ? root : chain.get(depth - 1).child("level " + depth);
        chain.add(region);
        take(region, "block");
        region.attach("counted", cleanups::incrementAndGet);
        if (depth == level && byCleanup) {
          region.attach("reentrant", callback::run);
        } else if (depth == level) {
          region.onFree(block -> callback.run());
        }
      }

      outer.apply(chain);

      assertThat(called).isTrue();
      root.verify();
      assertThat(root.holders().stream().mapToLong(Holder::count).sum())
          .isEqualTo(root.stats().active());
      for (Resource block : newcomers.stream().filter(Resource::isLive).toList()) {
        assertThat(read(block)).isEqualTo(42);
        assertThat(block.pool().stats().active()).isOne();
      }
      if (Pools.all().contains(root)) {
        root.reset();
        assertWhole(root);
      }
      assertThat(cleanups).hasValue(LEVELS);
    }
    assertGone(root);
  }

  private static void unlessClosed(Runnable step) {
    try {
      step.run();
    } catch (IllegalStateException e) {
      assertThat(e).hasMessageContaining("is closed");
    }
  }
}
