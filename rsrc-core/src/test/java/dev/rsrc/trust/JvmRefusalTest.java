package dev.rsrc.trust;

import static dev.rsrc.trust.Kind.assertGone;
import static dev.rsrc.trust.Kind.assertWhole;
import static dev.rsrc.trust.Kind.read;
import static dev.rsrc.trust.Kind.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.BlockPoolBuilder;
import dev.rsrc.PoolExhaustedException;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real JVM runs out of direct memory or of heap under a pool. */
class JvmRefusalTest {
  private static final int BLOCK = 4 << 20;
  private static final List<Kind> KINDS =
      List.of(Kind.FIXED, Kind.VARIABLE, Kind.DYNAMIC, Kind.REGION);

  @Test
  void refusedDirectMemoryIsReportedAndThePoolWorksAfterAFree() {
    Children.runEach(Direct.class, List.of("-XX:MaxDirectMemorySize=18m"), KINDS);
  }

  @Test
  void refusedHeapIsReportedAndThePoolWorksAfterAFree() {
    Children.run(Heap.class, List.of("-Xmx48m"));
  }

  @Test
  void reservedBytesAgreeWithTheJvmAndOneEventExplainsTheRefusal(@TempDir Path folder) {
    Children.run(
        Accounted.class, List.of("-XX:MaxDirectMemorySize=6m"), folder.resolve("r.jfr").toString());
  }

  static final class Direct {
    public static void main(String[] args) {
      exhaust(builder(Kind.valueOf(args[0])).direct().build());
    }
  }

  static final class Heap {
    public static void main(String[] args) {
      KINDS.forEach(kind -> exhaust(builder(kind).onHeap().build()));

      assertThatThrownBy(Pools.fixed("hungry", BLOCK).onHeap().initial(100)::build)
          .isInstanceOf(OutOfMemoryError.class)
          .hasMessageContaining("\"hungry\"");
      assertThat(Pools.all()).isEmpty();
    }
  }

  static final class Accounted {
    public static void main(String[] args) throws Exception {
      BufferPoolMXBean direct =
          ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
              .filter(buffers -> buffers.getName().equals("direct"))
              .findFirst()
              .orElseThrow();
      try (Recording recording = new Recording()) {
        recording.enable("dev.rsrc.OutOfMemory");
        recording.start();
        System.gc();
        long before = direct.getTotalCapacity();
        BlockPool pool = Pools.fixed("hungry", 500_000).alignment(64).build();
        List<Block> held = fill(pool, 500_000);

        assertThat(pool.stats().reservedBytes()).isEqualTo(direct.getTotalCapacity() - before);
        assertThat(held).as("all that 6 MiB hold").hasSize(12);
        recording.dump(Path.of(args[0]));
      }
      List<RecordedEvent> events =
          RecordingFile.readAllEvents(Path.of(args[0])).stream()
              .filter(event -> event.getEventType().getName().equals("dev.rsrc.OutOfMemory"))
              .toList();
      assertThat(events).hasSize(1);
      assertThat(events.get(0).getString("pool")).isEqualTo("hungry");
      assertThat(events.get(0).getString("reason")).isEqualTo("OUT_OF_MEMORY");
      assertThat(events.get(0).getLong("size")).isEqualTo(500_000);
      assertThat(events.get(0).getString("holders")).contains("\"hoarder\" 12");
    }
  }

  private static BlockPoolBuilder<?> builder(Kind kind) {
    return switch (kind) {
      case FIXED -> Pools.fixed("hungry", BLOCK);
      case VARIABLE -> Pools.variable("hungry");
      case DYNAMIC -> Pools.dynamic("hungry");
      case REGION -> Pools.region("hungry");
      case OBJECT -> throw new IllegalArgumentException("not a pool of blocks");
    };
  }

  private static List<Block> fill(BlockPool pool, int size) {
    List<Block> held = new ArrayList<>();
    assertThatThrownBy(
            () -> {
              while (true) {
                Block block = pool.allocate("hoarder", size);
                write(block, block.id());
                held.add(block);
              }
            })
        .isInstanceOf(OutOfMemoryError.class)
        .hasMessageContainingAll("\"hungry\"", size + " bytes", "\"hoarder\" " + held.size());
    return held;
  }

  private static void exhaust(BlockPool pool) {
    // A region gets memory back when a child ends, even though the child is still referred to.
    Region child = pool instanceof Region region ? region.child("spare") : null;
    List<Runnable> releasable = new ArrayList<>();
    if (child == null) {
      releasable.add(pool.allocate("spare", BLOCK)::close);
    } else {
      child.allocate("spare", BLOCK);
      releasable.add(child::close);
    }
    List<Block> held = fill(pool, BLOCK);
    assertThatThrownBy(() -> pool.tryAllocate("late", BLOCK)).isInstanceOf(OutOfMemoryError.class);
    assertThatThrownBy(() -> pool.allocate("late", BLOCK, Task.FOREVER))
        .isInstanceOf(OutOfMemoryError.class);

    AtomicInteger asked = new AtomicInteger();
    pool.onOutOfMemory((same, bytes) -> asked.addAndGet((int) bytes) < 0);
    assertThat(pool.tryAllocate("late", BLOCK)).isNull();
    assertThatThrownBy(() -> pool.allocate("late", BLOCK, Duration.ZERO))
        .isInstanceOfSatisfying(
            PoolExhaustedException.class,
            e -> assertThat(e.reason()).isEqualTo(Reason.OUT_OF_MEMORY));
    assertThat(asked).hasValue(2 * BLOCK);
    assertThat(pool.stats().outOfMemoryCount()).isEqualTo(5);
    assertThat(pool.stats().refusals()).isZero();
    pool.verify();

    pool.onOutOfMemory(
        (same, bytes) -> {
          releasable.remove(0).run();
          return true;
        });
    pool.allocate("lucky", BLOCK).close();
    Reference.reachabilityFence(child);

    assertThat(held).isNotEmpty().allMatch(block -> read(block) == block.id());
    held.forEach(Block::close);
    pool.setMax(3);
    assertWhole(pool);
    pool.close();
    assertGone(pool);
  }
}
