package dev.rsrc.trust;

import static dev.rsrc.trust.Kind.assertGone;
import static dev.rsrc.trust.Kind.assertWhole;
import static dev.rsrc.trust.Kind.take;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Pool;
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
      for (Kind kind : List.of(Kind.FIXED, Kind.VARIABLE, Kind.DYNAMIC, Kind.REGION)) {
        try {
          play(kind);
        } catch (RuntimeException | Error e) {
          ballast = null;
          throw new AssertionError(kind.name(), e);
        }
      }
    }

    private static void play(Kind kind) {
      // The JDK itself cannot load and link classes on a full heap, so every path has run before.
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
      // Each round has a little more room, and so fails a little further on.
      for (int index = 8; index < 16; index++) {
        try {
          held[index] = take(pool, "late");
        } catch (OutOfMemoryError e) {
          failures++;
        }
        ballast = (Object[]) ballast[0];
      }
      for (int index = 0; index < 2; index++) {
        fillWith(1);
        try {
          held[index].close();
        } catch (OutOfMemoryError e) {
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
      fillWith(1);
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
