package dev.rsrc.trust;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.BlockPoolBuilder;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.testing.Await;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** After a spike, memory goes back, by the JVM's own native memory tracking. */
class NativeMemoryTest {
  private static final List<String> TRACKED = List.of("-XX:NativeMemoryTracking=summary");

  @Test
  void trimmedDirectMemoryIsReleasedByACollection() {
    Children.run(Spike.class, TRACKED, "direct");
  }

  @Test
  @Tag("java25")
  void trimmedArenasAreReleasedAtOnce() {
    Children.run(Spike.class, TRACKED, "arena");
  }

  static final class Spike {
    private static final int BLOCK = 16 << 10;
    private static final int COUNT = 1024;
    private static final long SLACK = 1 << 20;

    public static void main(String[] args) throws JMException {
      boolean arena = args[0].equals("arena");
      List<BlockPoolBuilder<?>> builders =
          List.of(
              Pools.fixed("spike", BLOCK),
              Pools.variable("spike"),
              Pools.variable("spike").checked(),
              Pools.dynamic("spike"),
              Pools.region("spike").sizes(4 * BLOCK, BLOCK));
      for (BlockPoolBuilder<?> builder : builders) {
        long before = nativeBytes();
        try (BlockPool pool = (arena ? builder.arenaBacked() : builder.direct()).build()) {
          spike(pool, before);
          pool.trim();

          assertThat(pool.stats().reservedBytes()).isZero();
          if (arena) {
            assertThat(nativeBytes()).isLessThan(before + SLACK);
          } else {
            Await.until(
                pool + " has released its memory",
                () -> {
                  System.gc();
                  return nativeBytes() < before + SLACK;
                });
          }
          pool.allocate("after", BLOCK).close();
        }
      }
    }

    private static void spike(BlockPool pool, long before) throws JMException {
      List<Block> held = Stream.generate(() -> pool.allocate("spike", BLOCK)).limit(COUNT).toList();
      assertThat(nativeBytes()).isGreaterThan(before + (long) COUNT * BLOCK - SLACK);
      held.forEach(Block::close);
      if (pool instanceof Region region) {
        region.reset();
      }
    }

    /** Direct buffers and arenas are both in the category "Other". */
    private static long nativeBytes() throws JMException {
      Object summary =
          ManagementFactory.getPlatformMBeanServer()
              .invoke(
                  new ObjectName("com.sun.management:type=DiagnosticCommand"),
                  "vmNativeMemory",
                  new Object[] {new String[] {"summary", "scale=KB"}},
                  new String[] {String[].class.getName()});
      Matcher other = Pattern.compile("Other \\(reserved=(\\d+)KB").matcher(summary.toString());
      return other.find() ? Long.parseLong(other.group(1)) << 10 : 0;
    }
  }
}
