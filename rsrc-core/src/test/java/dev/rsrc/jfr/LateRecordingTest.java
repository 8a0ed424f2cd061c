package dev.rsrc.jfr;

import static dev.rsrc.jfr.Recorded.row;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.Resource;
import dev.rsrc.testing.ChildJvm;
import dev.rsrc.testing.Jdks;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A JVM in which the recorder first starts long after the pools, by jcmd. */
class LateRecordingTest {
  @TempDir Path folder;

  private static void jcmd(ChildJvm target, String... command) {
    List<String> line =
        new ArrayList<>(List.of(Jdks.current().resolve("bin/jcmd").toString(), "" + target.pid()));
    line.addAll(List.of(command));
    try (ChildJvm jcmd = ChildJvm.start(new ProcessBuilder(line))) {
      assertThat(jcmd.awaitSuccess()).doesNotContainIgnoringCase("warning");
    }
  }

  @Test
  void recordingStartedAfterTheLeakNamesTheHoldersAndSeesWhatFollows() throws Exception {
    Path file = folder.resolve("late.jfr");
    try (ChildJvm leaky = ChildJvm.start(Leaky.class, List.of("-XX:MaxDirectMemorySize=32m"))) {
      leaky.awaitOutput("leaked");
      jcmd(leaky, "JFR.start", "name=late", "+dev.rsrc.Rename#pools=fixed|object");
      leaky.send("go on");
      leaky.awaitOutput("done");
      jcmd(leaky, "JFR.stop", "name=late", "filename=" + file);
    }
    Recorded recorded = Recorded.in(file);

    for (PoolKind kind : PoolKind.values()) {
      assertThat(recorded.rows("Holder", "pool", "name", "count"))
          .contains(kind.label() + " retry 7");
      assertThat(recorded.rows("Allocate", "pool", "name")).containsOnlyOnce(kind.label() + " rx");
      assertThat(recorded.rows("Free", "pool", "name")).containsOnlyOnce(kind.label() + " tx");
    }
    assertThat(recorded.rows("Rename", "pool")).containsExactly("fixed", "object");
    assertThat(row(recorded.only("OutOfMemory"), "pool", "reason", "name", "size"))
        .isEqualTo("greedy OUT_OF_MEMORY huge " + Leaky.HUGE);
  }

  static final class Leaky {
    static final int HUGE = 64 << 20;

    public static void main(String[] args) {
      Map<PoolKind, Pool<?>> pools = new EnumMap<>(PoolKind.class);
      for (PoolKind kind : PoolKind.values()) {
        Pool<?> pool = kind.open(kind.label());
        pools.put(kind, pool);
        Stream.generate(() -> "retry").limit(7).forEach(name -> kind.allocate(pool, name));
      }
      // Compiled code must notice the recorder too.
      pools.forEach((kind, pool) -> work(kind, pool, 20_000));
      Scanner input = new Scanner(System.in);
      System.out.println("leaked");
      input.nextLine();
      pools.forEach((kind, pool) -> work(kind, pool, 1));
      try {
        Pools.dynamic("greedy").direct().build().allocate("huge", HUGE);
      } catch (OutOfMemoryError expected) {
        System.out.println("done");
      }
      input.nextLine();
    }

    private static void work(PoolKind kind, Pool<?> pool, int times) {
      for (int i = 0; i < times; i++) {
        try (Resource resource = kind.allocate(pool, "rx")) {
          resource.rename("tx");
        }
      }
    }
  }
}
