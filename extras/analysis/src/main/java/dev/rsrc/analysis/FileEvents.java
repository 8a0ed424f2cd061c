package dev.rsrc.analysis;

import dev.rsrc.analysis.Metadata.Field;
import dev.rsrc.analysis.Metadata.Form;
import dev.rsrc.analysis.Metadata.ValueType;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the events that the analysis needs, and is the view of the one just read. The JDK's parser
 * will not do: it makes objects of every event, and fetching their fields takes as long again.
 */
final class FileEvents implements EventView {
  private static final int BYTES_BETWEEN_REPORTS = 1 << 18;
  private static final int RECENT_TYPES = 256;

  private final Bytes in;
  private final Bytes aside;
  private final Consumer<EventView> sink;

  /** Each copy of the library has event types of its own, with the same names and later ids. */
  private final Map<String, List<Long>> typeIds = new HashMap<>();

  private final Map<Long, Layout> layouts = new HashMap<>();
  private final @Nullable Layout[] recent = new Layout[RECENT_TYPES];
  private Chunks.Chunk chunk;
  private Constants constants;
  private Layout layout = new Layout(new ValueType(0, ""), 1);
  private long stackKey;

  private FileEvents(RandomAccessFile file, Chunks.Chunk first, Consumer<EventView> sink) {
    this.in = new Bytes(file, 1 << 16);
    this.aside = new Bytes(file, 1 << 12);
    this.sink = sink;
    this.chunk = first;
    this.constants = new Constants(aside, null);
  }

  static void read(RecordingInput input, Consumer<EventView> sink, DoubleConsumer progress)
      throws IOException {
    List<Chunks.Chunk> chunks = input.chunks().all();
    try (RandomAccessFile file = new RandomAccessFile(input.plain().toFile(), "r")) {
      FileEvents events = new FileEvents(file, chunks.get(0), sink);
      progress.accept(0);
      for (Chunks.Chunk chunk : chunks) {
        for (long position = chunk.events; position < chunk.end; ) {
          if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException("Interrupted while reading a recording");
          }
          try {
            position = events.readSome(chunk, position);
          } catch (IOException e) {
            throw input.refusal("is damaged: it has " + e.getMessage(), e);
          } catch (RuntimeException e) {
            throw input.refusal("is damaged: " + e, e);
          }
          progress.accept((double) position / input.chunks().length());
        }
      }
    }
  }

  /** Returns where to go on. */
  private long readSome(Chunks.Chunk next, long from) throws IOException {
    if (from == next.events) {
      enter(next);
    }
    long position = from;
    long pause = Math.min(chunk.end, from + BYTES_BETWEEN_REPORTS);
    while (position < pause) {
      position = in.enterEvent(position, chunk.end);
      Layout found = layoutOf(in.readLong());
      if (found != null) {
        layout = found;
        readFields();
        sink.accept(this);
      }
    }
    return position;
  }

  private void enter(Chunks.Chunk next) throws IOException {
    chunk = next;
    Metadata metadata = Metadata.read(aside, chunk);
    constants = new Constants(aside, constants);
    constants.index(chunk, metadata);
    layouts.clear();
    Arrays.fill(recent, null);
    for (ValueType type : metadata.types()) {
      if (Tally.needs(type.name)) {
        List<Long> ids = typeIds.computeIfAbsent(type.name, name -> new ArrayList<>());
        if (!ids.contains(type.id)) {
          ids.add(type.id);
        }
        layouts.put(type.id, new Layout(type, ids.indexOf(type.id) + 1));
      }
    }
  }

  /** Null for a type that is passed over. */
  private @Nullable Layout layoutOf(long id) {
    int slot = (int) id & (RECENT_TYPES - 1);
    Layout known = recent[slot];
    if (known == null || known.id != id) {
      known = layouts.get(id);
      recent[slot] = known;
    }
    return known;
  }

  private void readFields() throws IOException {
    stackKey = 0;
    Field[] fields = layout.fields;
    for (int i = 0; i < fields.length; i++) {
      Field field = fields[i];
      if (field.array || (field.type.form == Form.FIELDS && !field.constant)) {
        Constants.readField(in, field, 0);
      } else if (field.constant) {
        long key = in.readLong();
        if (i == layout.stackTrace) {
          stackKey = key;
        }
      } else if (field.type.form == Form.TEXT) {
        int encoding = in.readByte();
        layout.texts[i] =
            encoding == Bytes.CONSTANT_TEXT ? constants.text(in.readLong()) : in.readText(encoding);
      } else {
        layout.numbers[i] = Constants.readNumber(in, field.type.form);
      }
    }
    in.requireInside();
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
    return chunk.timeOf(layout.numbers[layout.startTime]);
  }

  @Override
  public long durationNanos() {
    return chunk.spanOf(number("duration"));
  }

  @Override
  public long number(String field) {
    return layout.numbers[layout.indexOf(field)];
  }

  @Override
  public String text(String field) {
    String text = layout.texts[layout.indexOf(field)];
    return text == null ? "" : text;
  }

  @Override
  public List<String> stack() {
    try {
      return constants.stack(stackKey);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A type of event, and the values of the last one. A spare slot stands for absent fields. */
  private static final class Layout {
    final long id;
    final String name;
    final int copy;
    final Field[] fields;
    final long[] numbers;
    final @Nullable String[] texts;
    final int startTime;
    final int stackTrace;
    private final Map<String, Integer> indexes = new HashMap<>();

    Layout(ValueType type, int copy) {
      this.id = type.id;
      this.name = type.name;
      this.copy = copy;
      this.fields = type.fields.toArray(new Field[0]);
      this.numbers = new long[fields.length + 1];
      this.texts = new String[fields.length + 1];
      for (int i = 0; i < fields.length; i++) {
        indexes.putIfAbsent(fields[i].name, i);
      }
      this.startTime = indexOf("startTime");
      this.stackTrace = indexOf("stackTrace");
    }

    int indexOf(String field) {
      Integer index = indexes.get(field);
      return index == null ? fields.length : index;
    }
  }
}
