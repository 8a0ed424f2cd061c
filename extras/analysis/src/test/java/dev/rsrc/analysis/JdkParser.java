package dev.rsrc.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import jdk.jfr.ValueDescriptor;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordingFile;

/** The JDK's parser, as the reference for the analysis's own. */
final class JdkParser {
  private JdkParser() {}

  /** Compares every time, field and frame of every event that the analysis reads. */
  static void assertAgreesOn(Path file) throws IOException {
    Iterator<RecordedEvent> expected =
        RecordingFile.readAllEvents(file).stream()
            .filter(event -> Tally.needs(event.getEventType().getName()))
            .iterator();
    assertThat(expected).hasNext();
    try (RecordingInput input = RecordingInput.open(file)) {
      FileEvents.read(input, event -> compare(event, expected.next()), fraction -> {});
    }
    assertThat(expected).isExhausted();
  }

  private static void compare(EventView read, RecordedEvent expected) {
    assertThat(read.type()).isEqualTo(expected.getEventType().getName());
    // Each chunk has a clock of its own, but some releases of the JDK go by the first alone.
    assertThat(read.startNanos())
        .isCloseTo(Nanos.of(expected.getStartTime()), within(100 * Nanos.MILLISECOND));
    assertThat(read.durationNanos()).isCloseTo(expected.getDuration().toNanos(), within(2L));
    assertThat(read.stack()).isEqualTo(stackOf(expected));
    for (ValueDescriptor field : expected.getFields()) {
      String name = field.getName();
      Object value = expected.getValue(name);
      if (!name.matches("startTime|duration")) {
        assertThat(read.text(name)).isEqualTo(value instanceof String text ? text : "");
        assertThat(read.number(name)).isEqualTo(wholeNumber(value));
      }
    }
  }

  private static long wholeNumber(Object value) {
    boolean fraction = value instanceof Double || value instanceof Float;
    return value instanceof Number number && !fraction ? number.longValue() : 0;
  }

  private static List<String> stackOf(RecordedEvent event) {
    return event.getStackTrace() == null
        ? List.of()
        : event.getStackTrace().getFrames().stream()
            .filter(frame -> !frame.getMethod().isHidden())
            .map(JdkParser::print)
            .toList();
  }

  private static String print(RecordedFrame frame) {
    return (frame.getMethod().getType().getName() + "." + frame.getMethod().getName())
        + (frame.getLineNumber() > 0 ? ":" + frame.getLineNumber() : "");
  }
}
