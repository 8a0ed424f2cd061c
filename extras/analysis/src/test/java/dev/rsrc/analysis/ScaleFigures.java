package dev.rsrc.analysis;

import dev.rsrc.Block;
import dev.rsrc.FixedPool;
import dev.rsrc.Pools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;

/**
 * Prints how the analysis of a large recording compares with merely reading it, and how many bytes
 * an event takes. The arguments are the number of events and, for a leak hunt, "stacks".
 * docs/recordings.md has the command.
 */
final class ScaleFigures {
  private static final int ROUNDS = 3;
  private static final int BATCH = 256;
  private static final int LEAK_ONE_IN = 100;

  private ScaleFigures() {}

  public static void main(String[] args) throws Exception {
    long events = args.length == 0 ? 10_000_000 : Long.parseLong(args[0]);
    Path file = Files.createTempFile("rsrc-scale", ".jfr");
    try {
      System.out.printf(
          "Java %s, heap %d MB%n", Runtime.version(), Runtime.getRuntime().maxMemory() >> 20);
      record(file, events, args.length > 1 && args[1].equals("stacks"));
      System.out.printf("Bytes an event: %.1f%n", (double) Files.size(file) / read(file));
      for (int round = 0; round < ROUNDS; round++) {
        compare(file);
      }
    } finally {
      Files.delete(file);
    }
  }

  private static void compare(Path file) throws IOException {
    long start = System.nanoTime();
    read(file);
    long between = System.nanoTime();
    Report report = Analysis.of(file);
    double reading = (between - start) / 1e9;
    double analysing = (System.nanoTime() - between) / 1e9;
    System.out.printf(
        "%,d events, %,d leaked: reading %.2f s, analysis %.2f s, ratio %.2f%n",
        report.events(),
        report.pools().get(0).leaks().stream().mapToLong(Holding::count).sum(),
        reading,
        analysing,
        analysing / reading);
  }

  private static long read(Path file) throws IOException {
    long events = 0;
    try (RecordingFile recording = new RecordingFile(file)) {
      for (; recording.hasMoreEvents(); events++) {
        recording.readEvent();
      }
    }
    return events;
  }

  /** Allocates on one thread, and renames and frees on another, so that events are out of order. */
  private static void record(Path file, long events, boolean stacks) throws Exception {
    try (Recording recording = new Recording()) {
      recording.enable("dev.rsrc.Allocate").with("stackTrace", Boolean.toString(stacks));
      recording.start();
      FixedPool pool = Pools.fixed("packets", 64).build();
      pool.onMisuse(leak -> {});
      CompletableFuture<Void> previous = CompletableFuture.completedFuture(null);
      ExecutorService parser = Executors.newSingleThreadExecutor();
      for (long written = 0; written < events; written += 3 * BATCH) {
        List<Block> batch = Stream.generate(() -> pool.allocate("rx")).limit(BATCH).toList();
        previous.join();
        previous = CompletableFuture.runAsync(() -> parse(batch), parser);
      }
      previous.join();
      parser.shutdown();
      pool.close();
      recording.stop();
      recording.dump(file);
    }
  }

  private static void parse(List<Block> batch) {
    for (int i = 0; i < batch.size(); i++) {
      Block block = batch.get(i);
      block.rename("parse");
      if (i % LEAK_ONE_IN == 0) {
        block.rename("retry");
      } else {
        block.close();
      }
    }
  }
}
