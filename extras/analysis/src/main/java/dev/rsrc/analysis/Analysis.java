package dev.rsrc.analysis;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.function.DoubleConsumer;

/**
 * Analyses a flight recording in one pass. Memory follows the resources that are live, not the
 * number of events. Any number of threads may call it at once.
 */
public final class Analysis {
  private Analysis() {}

  /** As {@link #of(Path, DoubleConsumer)}, with nobody told of the progress. */
  public static Report of(Path file) throws IOException {
    return of(file, fraction -> {});
  }

  /**
   * Reads a recording, which may be gzipped or zipped; it is then unpacked into the temporary
   * directory for the time of the call. One without rsrc events gives a report without pools.
   *
   * @param progress told on this thread how much has been read, rising from 0 to 1
   * @throws RecordingException if the file is missing, unreadable, cut, damaged or no recording
   * @throws java.io.InterruptedIOException if this thread is interrupted, which it then stays
   */
  public static Report of(Path file, DoubleConsumer progress) throws IOException {
    try (RecordingInput input = RecordingInput.open(file)) {
      Chunks chunks = input.chunks();
      Tally tally = new Tally(chunks.start(), chunks.end());
      if (chunks.unfinished()) {
        tally.addCaveat(
            "The JVM never finished this recording, so its last second or so is missing, and so is"
                + " the closing list of holders.");
      }
      FileEvents.read(input, tally::add, progress);
      Report report = tally.report();
      progress.accept(1);
      return report;
    }
  }

  /**
   * Analyses the events that another parser has read. Any order will do, except that the {@code
   * dev.rsrc.Holder} events of one snapshot must stay in theirs. No event is kept.
   */
  public static Report of(Iterable<? extends EventView> events, Instant start, Instant end) {
    Tally tally = new Tally(Nanos.of(start), Nanos.of(end));
    events.forEach(tally::add);
    return tally.report();
  }
}
