package dev.rsrc.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.rsrc.Pools;
import dev.rsrc.analysis.Holding.Verdict;
import dev.rsrc.testing.ChildJvm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import jdk.jfr.EventType;
import jdk.jfr.Recording;
import jdk.jfr.ValueDescriptor;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Recordings outlive releases: old ones must stay readable, and new ones keep the old fields. */
class FormatTest {
  @TempDir Path folder;

  @Test
  void recordingOfTheFirstReleaseIsUnderstood() throws IOException {
    Report report = Analysis.of(PinnedRecording.FILE);

    assertThat(report.pools())
        .extracting(PoolReport::name, PoolReport::kind, PoolReport::closed)
        .containsExactly(
            tuple("packets", "fixed", false),
            tuple("frames", "variable", true),
            tuple("sessions", "fixed", false));
    PoolReport packets = report.pools().get(0);
    assertThat(packets.holdings())
        .extracting(Holding::name, Holding::verdict, Holding::count, Holding::bytes, Holding::trail)
        .containsExactly(
            tuple("retry", Verdict.LEAK, 64L, 96_000L, List.of("rx", "parse", "retry")));
    assertThat(packets.leaks().get(0).stack().get(0)).contains("PinnedRecording.receive:");
    assertThat(packets.exhaustions())
        .extracting(Exhaustion::refusals, Exhaustion::waits, Exhaustion::causes)
        .containsExactly(tuple(37L, 1L, List.of("max of 64")));
    assertThat(packets.exhaustions().get(0).holders()).startsWith("\"retry\" 64");
    assertThat(packets.holdTimes().count()).isEqualTo(64);
    assertThat(report.pools().get(1).exhaustions().get(0).causes()).containsExactly("FULL");
    PoolReport sessions = report.pools().get(2);
    assertThat(sessions.holdings()).extracting(Holding::verdict).containsExactly(Verdict.LONG_HELD);
    assertThat(sessions.misuses()).extracting(Misuse::kind).containsExactly("DOUBLE_FREE");
    assertThat(sessions.sizing().orElseThrow().oversized()).isTrue();
  }

  @Test
  void todaysEventsHaveEveryFieldOfTheFirstRelease() throws IOException {
    Path today = record(() -> Pools.fixed("any", 1).build().close());

    assertThat(fieldsOf(today)).containsAll(fieldsOf(PinnedRecording.FILE)).hasSizeGreaterThan(60);
  }

  @Test
  void pinnedRecordingHoldsEveryEventOfRsrcAndNoOther() throws IOException {
    assertThat(RecordingFile.readAllEvents(PinnedRecording.FILE))
        .extracting(event -> event.getEventType().getName().replace("dev.rsrc.", ""))
        .containsOnly(
            "Allocate Free Rename OutOfMemory LimitReached Wait Misuse PoolChange PoolStatistics Holder"
                .split(" "));
  }

  @Test
  void eventsAndFieldsOfALaterReleaseArePassedOver() {
    Path file = folder.resolve("later.jfr");
    ChildJvm.run(LaterRelease.class, List.of(), file.toString());

    assertThat(analyse(file).pools())
        .flatExtracting(PoolReport::holdings)
        .extracting(Holding::name, Holding::count, Holding::bytes)
        .containsExactly(tuple("rx", 7L, 0L));
  }

  private static Report analyse(Path file) {
    try {
      return Analysis.of(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path record(Runnable work) throws IOException {
    try (Recording recording = new Recording()) {
      recording.start();
      work.run();
      recording.stop();
      recording.dump(folder.resolve("today.jfr"));
    }
    return folder.resolve("today.jfr");
  }

  private static List<String> fieldsOf(Path file) throws IOException {
    List<String> fields = new ArrayList<>();
    try (RecordingFile recording = new RecordingFile(file)) {
      for (EventType type : recording.readEventTypes()) {
        for (ValueDescriptor field : type.getFields()) {
          jdk.jfr.Timespan unit = field.getAnnotation(jdk.jfr.Timespan.class);
          fields.add(
              String.join(
                  " ",
                  type.getName(),
                  field.getName(),
                  field.getTypeName(),
                  unit == null ? field.getContentType() : unit.value()));
        }
      }
    }
    // The fields that every event has are the JDK's, and differ between its releases.
    fields.removeIf(
        f -> !f.matches("dev\\.rsrc\\.\\w+ (?!startTime|duration|eventThread|stackTrace).*"));
    return fields;
  }

  /** Writes a new type of event, and an old one with a field added, one gone and one retyped. */
  static final class LaterRelease {
    @jdk.jfr.Name("dev.rsrc.Holder")
    static final class Holder extends jdk.jfr.Event {
      double colour = 0.5;
      String pool = "packets";
      long poolId = 1;
      String name = "rx";
      int count = 7;
      String bytes = "many";
    }

    @jdk.jfr.Name("dev.rsrc.Teleport")
    static final class Teleport extends jdk.jfr.Event {
      long poolId = 2;
    }

    public static void main(String[] args) throws IOException {
      try (Recording recording = new Recording()) {
        recording.start();
        new Teleport().commit();
        new Holder().commit();
        recording.stop();
        recording.dump(Path.of(args[0]));
      }
    }
  }
}
