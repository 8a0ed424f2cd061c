package dev.rsrc.trust;

import static dev.rsrc.trust.Kind.assertGone;
import static dev.rsrc.trust.Kind.assertWhole;
import static dev.rsrc.trust.Kind.take;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rsrc.BlockPool;
import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.Resource;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The heap has no byte left, so the pool's own bookkeeping fails wherever it allocates. */
class FullHeapTest {
  @Test
  void requestsAndFreesOnAFullHeapLoseNothing() {
    Children.run(Program.class, List.of("-Xmx8m", "-XX:-UseTLAB"));
  }

  static final class Program {
    private static final int MAX = 64;
    private static Object[] ballast;

    public static void main(String[] args) {
      rehearseRefusal();
      for (Kind kind : Kind.values()) {
        try {
          play(kind);
        } catch (RuntimeException | Error e) {
          ballast = null;
          throw new AssertionError(kind.name(), e);
        }
      }
    }

    // A JDK class that is first used on a full heap may stay broken, so paths are rehearsed.
    private static void rehearseRefusal() {
      try (BlockPool source = Pools.dynamic("source").build();
          BlockPool pool = Site.drawingFrom(source, Kind.FIXED)) {
        source.onAllocate(chunk -> Fault.raise(new OutOfMemoryError()));
        assertThatThrownBy(() -> take(pool, "late")).isInstanceOf(OutOfMemoryError.class);
      }
    }

    private static void play(Kind kind) {
      try (Pool<?> rehearsal = kind.open(MAX)) {
        assertWhole(rehearsal);
        rehearsal.setMax(1);
      }
      Pool<?> pool = kind.open(MAX);
      Resource[] held = new Resource[MAX];
      for (int index = 0; index < 8; index++) {
        held[index] = take(pool, "early");
      }
      int failures = 0;
      fillHeap();
      // Each round has a little more room, and so fails a little further on. Where the JDK was
      // linking a lambda, it wraps the error in an InternalError.
      for (int round = 0; round < 14; round++) {
        fillWith(1);
        for (int link = 0; link < round; link++) {
          ballast = (Object[]) ballast[0];
        }
        try {
          held[8 + round] = take(pool, "late");
        } catch (OutOfMemoryError | InternalError e) {
          failures++;
        }
      }
      for (int index = 0; index < 2; index++) {
        fillWith(1);
        try {
          held[index].close();
        } catch (OutOfMemoryError | InternalError e) {
          failures++;
        }
      }
      ballast = null;

      assertThat(failures).isPositive();
      for (Resource resource : held) {
        if (resource != null && resource.isLive()) {
          resource.close();
        }
      }
      assertWhole(pool);
      if (pool instanceof Region region) {
        region.reset();
      }
      pool.close();
      assertGone(pool);
    }

    private static void fillHeap() {
      for (int length = 1 << 16; length > 1; length /= 16) {
        fillWith(length);
      }
      // Room for the small links that are given up one by one.
      for (int link = 0; link < 3; link++) {
        ballast = (Object[]) ballast[0];
      }
    }

    private static void fillWith(int length) {
      try {
        while (true) {
          Object[] link = new Object[length];
          link[0] = ballast;
          ballast = link;
        }
      } catch (OutOfMemoryError full) {
        // That is the aim.
      }
    }
  }
}
