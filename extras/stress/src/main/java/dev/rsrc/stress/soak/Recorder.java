package dev.rsrc.stress.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;

/** Starts a recording of all the library's events, stops it and reads it back. */
final class Recorder {
  private static final long LENGTH_MILLIS = 250;
  private static final List<String> EVENTS =
      List.of(
          "Allocate",
          "Rename",
          "Free",
          "LimitReached",
          "OutOfMemory",
          "Misuse",
          "Wait",
          "PoolChange",
          "PoolStatistics",
          "Holder",
          "ChunkSnapshot");

  final AtomicLong recordings = new AtomicLong();
  final AtomicLong events = new AtomicLong();

  void turn() throws IOException, InterruptedException {
    Path file = Files.createTempFile("rsrc-soak", ".jfr");
    try (Recording recording = new Recording()) {
      EVENTS.forEach(event -> recording.enable("dev.rsrc." + event));
      recording.start();
      Thread.sleep(LENGTH_MILLIS);
      recording.stop();
      recording.dump(file);
      try (RecordingFile reader = new RecordingFile(file)) {
        while (reader.hasMoreEvents()) {
          if (reader.readEvent().getEventType().getName().startsWith("dev.rsrc.")) {
            events.incrementAndGet();
          }
        }
      }
      recordings.incrementAndGet();
    } finally {
      Files.delete(file);
    }
  }
}
