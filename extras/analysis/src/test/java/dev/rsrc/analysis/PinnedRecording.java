package dev.rsrc.analysis;

import dev.rsrc.Block;
import dev.rsrc.FixedPool;
import dev.rsrc.PoolExhaustedException;
import dev.rsrc.Pools;
import dev.rsrc.VariablePool;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import jdk.jfr.Recording;

/**
 * The recording that pins the format of release 0.1, and the program that wrote it. Never write it
 * again: for a new format, add a file.
 */
final class PinnedRecording {
  static final Path FILE =
      Path.of(System.getProperty("rsrc.root", "."), "extras/analysis/src/test/resources")
          .resolve("dev/rsrc/analysis/format-0.1.jfr");

  private PinnedRecording() {}

  /**
   * Writes every type of event to the given file. With no JDK settings, it says nothing of the
   * host.
   */
  public static void main(String[] args) throws Exception {
    try (Recording recording = new Recording()) {
      recording.enable("dev.rsrc.Allocate").withStackTrace();
      recording.start();
      FixedPool packets = Pools.fixed("packets", 1500).max(64).build();
      FixedPool sessions = Pools.fixed("sessions", 64).initial(1000).build();
      List<Block> kept = new ArrayList<>();
      IntStream.range(0, 20).forEach(i -> kept.add(sessions.allocate("cache")));
      sessions.onMisuse(misuse -> {});
      Block twice = sessions.allocate("lookup");
      twice.close();
      twice.close();
      try (VariablePool frames = Pools.variable("frames").capacity(1024).build()) {
        frames.tryAllocate("too large", 2048);
      }
      for (int step = 0; step < 100; step++) {
        receive(packets, kept);
        LockSupport.parkNanos(60_000_000);
      }
      try {
        packets.allocate("patient", Duration.ofMillis(50));
      } catch (PoolExhaustedException expected) {
        recording.stop();
      }
      recording.dump(Path.of(args[0]));
    }
  }

  private static void receive(FixedPool packets, List<Block> kept) {
    Block good = packets.tryAllocate("rx");
    if (good != null) {
      good.close();
      Block bad = packets.allocate("rx");
      bad.rename("parse");
      bad.rename("retry");
      kept.add(bad);
    }
  }
}
