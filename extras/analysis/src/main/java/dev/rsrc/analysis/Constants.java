package dev.rsrc.analysis;

import dev.rsrc.analysis.Metadata.Field;
import dev.rsrc.analysis.Metadata.ValueType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The texts and stacks that the events of one chunk refer to by key. It notes only where each
 * stands, and reads those that are asked for.
 */
final class Constants {
  private static final int CHECKPOINT = 1;
  private static final int MAX_CACHED = 1 << 14;
  private static final String TEXT = "java.lang.String";
  private static final String STACK = "jdk.types.StackTrace";
  private static final String METHOD = "jdk.types.Method";
  private static final Set<String> NEEDED =
      Set.of(TEXT, STACK, METHOD, "java.lang.Class", "jdk.types.Symbol");

  private final Bytes in;
  private final Map<String, Map<Long, Place>> places = new HashMap<>();
  private final Map<Long, String> texts = new HashMap<>();
  private final Map<Long, String> methods = new HashMap<>();
  private final Map<Long, List<String>> stacks = new HashMap<>();

  /** An event written as a chunk ends may land in the next, away from its constants. */
  private final Map<String, Map<Long, Place>> earlierPlaces;

  /** Shared by all chunks, so that live resources with one stack have one list. */
  private final Map<List<String>, List<String>> distinctStacks;

  /** Reads through a cursor that nobody else moves during a call. */
  Constants(Bytes in, @Nullable Constants previous) {
    this.in = in;
    this.earlierPlaces = previous == null ? Map.of() : previous.places;
    this.distinctStacks = previous == null ? new HashMap<>() : previous.distinctStacks;
  }

  /** Follows the chunk's checkpoints, each of which points back to the one before. */
  void index(Chunks.Chunk chunk, Metadata metadata) throws IOException {
    long position = chunk.constants;
    while (true) {
      long end = in.enterEvent(position, chunk.end);
      long type = in.readLong();
      // Its time and its duration.
      in.readLong();
      in.readLong();
      long back = in.readLong();
      if (type != CHECKPOINT || back > 0 || position + back < chunk.events) {
        throw in.damage("a broken chain of constants");
      }
      // Why it was written.
      in.readByte();
      for (int pools = in.readCount(); pools > 0; pools--) {
        indexPool(metadata.require(in.readLong(), in), end);
      }
      in.requireInside();
      if (back == 0) {
        return;
      }
      position += back;
    }
  }

  private void indexPool(ValueType type, long end) throws IOException {
    Map<Long, Place> pool =
        NEEDED.contains(type.name) ? places.computeIfAbsent(type.name, n -> new HashMap<>()) : null;
    for (int left = in.readCount(); left > 0; left--) {
      long key = in.readLong();
      if (pool != null) {
        pool.putIfAbsent(key, new Place(type, in.position(), end));
      }
      readValue(in, type, 0);
    }
  }

  /** Reads a Long, a String, a List, a Map of fields or a reference to a constant. */
  static @Nullable Object readField(Bytes in, Field field, int depth) throws IOException {
    if (!field.array) {
      return readElement(in, field, depth);
    }
    List<@Nullable Object> elements = new ArrayList<>();
    for (int left = in.readCount(); left > 0; left--) {
      elements.add(readElement(in, field, depth));
    }
    return elements;
  }

  private static @Nullable Object readElement(Bytes in, Field field, int depth) throws IOException {
    return field.constant
        ? new Reference(field.type.name, in.readLong())
        : readValue(in, field.type, depth);
  }

  private static @Nullable Object readValue(Bytes in, ValueType type, int depth)
      throws IOException {
    switch (type.form) {
      case TEXT:
        return readText(in, in.readByte());
      case FIELDS:
        return readFields(in, type, depth);
      default:
        return readNumber(in, type.form);
    }
  }

  private static @Nullable Object readText(Bytes in, int encoding) throws IOException {
    return encoding == Bytes.CONSTANT_TEXT
        ? new Reference(TEXT, in.readLong())
        : in.readText(encoding);
  }

  private static Object readFields(Bytes in, ValueType type, int depth) throws IOException {
    if (depth > Metadata.MAX_DEPTH) {
      throw in.damage("a value that nests too deep");
    }
    Map<String, @Nullable Object> values = new HashMap<>();
    for (Field field : type.fields) {
      values.put(field.name, readField(in, field, depth + 1));
    }
    return values;
  }

  /** Fractions are passed over, and read as 0. */
  static long readNumber(Bytes in, Metadata.Form form) throws IOException {
    switch (form) {
      case BYTE:
        return (byte) in.readByte();
      case SHORT:
        return (short) in.readLong();
      case INT:
        return (int) in.readLong();
      case FLOAT:
      case DOUBLE:
        in.skip(form == Metadata.Form.FLOAT ? Float.BYTES : Double.BYTES);
        return 0;
      default:
        return in.readLong();
    }
  }

  String text(long key) throws IOException {
    String text = texts.get(key);
    if (text == null) {
      Object value = lookUp(TEXT, key);
      text = value instanceof String ? (String) value : "";
      remember(texts, key, text);
    }
    return text;
  }

  /** Innermost frame first, without the frames that the JVM hides. */
  List<String> stack(long key) throws IOException {
    List<String> stack = key == 0 ? List.of() : stacks.get(key);
    if (stack == null) {
      List<String> printed = print(field(lookUp(STACK, key), "frames"));
      stack = distinctStacks.getOrDefault(printed, printed);
      remember(distinctStacks, stack, stack);
      remember(stacks, key, stack);
    }
    return stack;
  }

  private List<String> print(@Nullable Object frames) throws IOException {
    List<String> lines = new ArrayList<>();
    for (Object frame : frames instanceof List ? (List<?>) frames : List.of()) {
      Object reference = frame instanceof Map ? ((Map<?, ?>) frame).get("method") : null;
      String method = reference instanceof Reference ? method(((Reference) reference).key) : "";
      long line = number(frame, "lineNumber");
      if (!method.isEmpty()) {
        lines.add((line > 0 ? method + ":" + line : method).intern());
      }
    }
    return List.copyOf(lines);
  }

  /** With its class; empty if it is hidden or unknown. */
  private String method(long key) throws IOException {
    String name = methods.get(key);
    if (name == null) {
      Object method = lookUp(METHOD, key);
      String owner = nameOf(field(method, "type")).replace('/', '.');
      name = owner.isEmpty() || number(method, "hidden") != 0 ? "" : owner + "." + nameOf(method);
      remember(methods, key, name);
    }
    return name;
  }

  private String nameOf(@Nullable Object owner) throws IOException {
    Object name = field(field(owner, "name"), "string");
    return name instanceof String ? (String) name : "";
  }

  private long number(@Nullable Object owner, String name) throws IOException {
    Object value = field(owner, name);
    return value instanceof Long ? (Long) value : 0;
  }

  private @Nullable Object field(@Nullable Object owner, String name) throws IOException {
    Object value = owner instanceof Map ? ((Map<?, ?>) owner).get(name) : null;
    return value instanceof Reference
        ? lookUp(((Reference) value).type, ((Reference) value).key)
        : value;
  }

  private @Nullable Object lookUp(String type, long key) throws IOException {
    Place place = places.getOrDefault(type, Map.of()).get(key);
    if (place == null) {
      place = earlierPlaces.getOrDefault(type, Map.of()).get(key);
    }
    if (place == null) {
      return null;
    }
    in.seek(place.position, place.end);
    return readValue(in, place.type, 0);
  }

  private static <K, V> void remember(Map<K, V> cache, K key, V value) {
    if (cache.size() >= MAX_CACHED) {
      cache.clear();
    }
    cache.put(key, value);
  }

  private static final class Reference {
    final String type;
    final long key;

    Reference(String type, long key) {
      this.type = type;
      this.key = key;
    }
  }

  private static final class Place {
    final ValueType type;
    final long position;
    final long end;

    Place(ValueType type, long position, long end) {
      this.type = type;
      this.position = position;
      this.end = end;
    }
  }
}
