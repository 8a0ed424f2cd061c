package dev.rsrc.analysis;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import jdk.jfr.EventType;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordedMethod;
import jdk.jfr.consumer.RecordedStackTrace;
import jdk.jfr.consumer.RecordingFile;
import org.jspecify.annotations.Nullable;

/** Reads a recording with the JDK's parser, and is the view of the event just read. */
final class JdkEvents implements EventView {
  private static final int EVENTS_BETWEEN_REPORTS = 1 << 13;
  private static final int MAX_CACHED = 4096;

  private final Map<Long, Integer> copyByTypeId = new HashMap<>();
  // The parser makes its types and stacks anew for each chunk, and each holds on to that chunk's
  // constants. So they are looked up by identity, and never kept for long.
  private final IdentityHashMap<EventType, Layout> layouts = new IdentityHashMap<>();
  private final IdentityHashMap<RecordedStackTrace, List<String>> stacks = new IdentityHashMap<>();
  private final Map<List<String>, List<String>> distinctStacks = new HashMap<>();
  private @Nullable RecordedEvent event;
  private Layout layout = new Layout("", 1, Set.of());

  /** Each copy of the library has event types of its own, with the same names and later ids. */
  private JdkEvents(List<EventType> types) {
    Map<String, Integer> copies = new HashMap<>();
    types.stream()
        .sorted(Comparator.comparingLong(EventType::getId))
        .forEach(t -> copyByTypeId.put(t.getId(), copies.merge(t.getName(), 1, Integer::sum)));
  }

  static void read(RecordingInput input, Tally tally, DoubleConsumer progress) throws IOException {
    progress.accept(0);
    try (RecordingFile file = parse(input, () -> new RecordingFile(input.plain()))) {
      JdkEvents view = new JdkEvents(parse(input, file::readEventTypes));
      double fraction = 0;
      while (file.hasMoreEvents()) {
        if (Thread.currentThread().isInterrupted()) {
          throw new InterruptedIOException("Interrupted while reading a recording");
        }
        long time = parse(input, () -> view.readSome(file, tally));
        fraction = Math.max(fraction, input.chunks().fractionAt(time));
        progress.accept(fraction);
      }
    }
  }

  /** The parser trusts its input, so damage comes out of it as almost anything. */
  private static <T> T parse(RecordingInput input, Callable<T> step) throws RecordingException {
    try {
      return step.call();
    } catch (Exception | InternalError | StackOverflowError e) {
      throw input.refusal("is damaged: " + e, e);
    }
  }

  /** Returns the time of the last event. */
  private long readSome(RecordingFile file, Tally tally) throws IOException {
    for (int i = 0; i < EVENTS_BETWEEN_REPORTS && file.hasMoreEvents(); i++) {
      RecordedEvent next = file.readEvent();
      event = next;
      layout = layoutOf(next.getEventType());
      tally.add(this);
    }
    return startNanos();
  }

  private Layout layoutOf(EventType type) {
    Layout known = layouts.get(type);
    if (known == null) {
      if (layouts.size() >= MAX_CACHED) {
        layouts.clear();
      }
      Set<String> fields = new HashSet<>();
      type.getFields().forEach(field -> fields.add(field.getName()));
      known = new Layout(type.getName(), copyByTypeId.getOrDefault(type.getId(), 1), fields);
      layouts.put(type, known);
    }
    return known;
  }

  private RecordedEvent event() {
    return Objects.requireNonNull(event);
  }

  private @Nullable Object value(String field) {
    return layout.fields.contains(field) ? event().getValue(field) : null;
  }

  @Override
  public String type() {
    return layout.name;
  }

  @Override
  public int copy() {
    return layout.copy;
  }

  @Override
  public long startNanos() {
    return Nanos.of(event().getStartTime());
  }

  @Override
  public long durationNanos() {
    return event().getDuration().toNanos();
  }

  @Override
  public long number(String field) {
    Object value = value(field);
    return value instanceof Number ? ((Number) value).longValue() : 0;
  }

  @Override
  public String text(String field) {
    Object value = value(field);
    return value instanceof String ? (String) value : "";
  }

  @Override
  public List<String> stack() {
    RecordedStackTrace trace = event().getStackTrace();
    if (trace == null) {
      return List.of();
    }
    List<String> frames = stacks.get(trace);
    if (frames == null) {
      if (stacks.size() >= MAX_CACHED) {
        stacks.clear();
      }
      if (distinctStacks.size() >= MAX_CACHED) {
        distinctStacks.clear();
      }
      frames = distinctStacks.computeIfAbsent(print(trace), Function.identity());
      stacks.put(trace, frames);
    }
    return frames;
  }

  private static List<String> print(RecordedStackTrace trace) {
    List<String> frames = new ArrayList<>();
    for (RecordedFrame frame : trace.getFrames()) {
      RecordedMethod method = frame.getMethod();
      if (method != null && method.getType() != null && !method.isHidden()) {
        String line = frame.getLineNumber() > 0 ? ":" + frame.getLineNumber() : "";
        frames.add((method.getType().getName() + "." + method.getName() + line).intern());
      }
    }
    return List.copyOf(frames);
  }

  private static final class Layout {
    final String name;
    final int copy;
    final Set<String> fields;

    Layout(String name, int copy, Set<String> fields) {
      // Interned, so that a switch on the name finds it equal at once.
      this.name = name.intern();
      this.copy = copy;
      this.fields = fields.stream().map(String::intern).collect(Collectors.toSet());
    }
  }
}
