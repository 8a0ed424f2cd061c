package dev.rsrc.internal.memory;

import dev.rsrc.MisuseException.Kind;
import dev.rsrc.internal.tracking.Engine.Damage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * What {@code checked()} adds: guard bytes behind live blocks, a pattern in freed ones, and who
 * owned each. It works on ranges of chunks, so it knows nothing of engines. Its monitor is taken
 * last, and nothing blocks inside it.
 */
public final class Guards {
  public static final int LENGTH = 8;

  private static final byte[] GUARD = filled((byte) 0xFD, LENGTH);

  private final byte[] freed;
  private final Map<Chunk, NavigableMap<Integer, Span>> spans = new HashMap<>();

  private enum State {
    LIVE,
    /** Live, and its overrun has been reported. */
    OVERRUN,
    FREED,
    /** What is left of a freed block of which another part has been reused. */
    REMAINDER,
    /** Reported, and never to be lent again. */
    SPOILED
  }

  /** The bytes from start to end belong, or belonged, to the block at origin. */
  private record Span(
      int start, int end, int origin, int size, State state, Supplier<String> owner) {
    Span in(State newState) {
      return new Span(start, end, origin, size, newState, owner);
    }

    Span part(int from, int to) {
      return new Span(from, to, origin, size, State.REMAINDER, owner);
    }
  }

  /** A wiped pool promises zeroes, so that is its pattern. */
  Guards(boolean wiped) {
    freed = filled(wiped ? 0 : (byte) 0xDD, 4096);
  }

  /** Checks the range of a new block and sets its guard. False if the range is spoiled. */
  synchronized boolean claim(
      Chunk chunk, int offset, int size, Supplier<String> owner, Consumer<Damage> found) {
    int end = offset + size + LENGTH;
    if (!isClean(chunk, offset, end, found)) {
      return false;
    }
    NavigableMap<Integer, Span> known = spansOf(chunk);
    for (Span span : overlapping(chunk, offset, end)) {
      known.remove(span.start);
      if (span.start < offset) {
        known.put(span.start, span.part(span.start, offset));
      }
      if (span.end > end) {
        known.put(end, span.part(end, span.end));
      }
    }
    known.put(offset, new Span(offset, end, offset, size, State.LIVE, owner));
    chunk.fill(offset + size, LENGTH, GUARD);
    return true;
  }

  /** Checks the guard of a block that ends, and fills it with the pattern. False if overrun. */
  synchronized boolean release(Chunk chunk, int offset, String owner, Consumer<Damage> found) {
    Span span = spansOf(chunk).get(offset);
    if (span == null || (span.state != State.LIVE && span.state != State.OVERRUN)) {
      return true;
    }
    boolean whole = isGuardWhole(chunk, offset, found);
    State state = whole ? State.FREED : State.SPOILED;
    spansOf(chunk).put(offset, new Span(offset, span.end, offset, span.size, state, () -> owner));
    chunk.fill(offset, span.end - offset, freed);
    return whole;
  }

  /** Whether the guard of a live block is as it was set. Damage is reported once. */
  public synchronized boolean isGuardWhole(Chunk chunk, int offset, Consumer<Damage> found) {
    Span span = spansOf(chunk).get(offset);
    return span == null || check(chunk, span, span.start, span.end, found);
  }

  /** Whether no freed block that overlaps the range has been written to. */
  public synchronized boolean isClean(Chunk chunk, int from, int to, Consumer<Damage> found) {
    boolean clean = true;
    for (Span span : overlapping(chunk, from, to)) {
      // A block is checked whole only once, or cutting it into many would take quadratic time.
      boolean partly = span.state == State.REMAINDER;
      int start = partly ? Math.max(from, span.start) : span.start;
      clean &= check(chunk, span, start, partly ? Math.min(to, span.end) : span.end, found);
    }
    return clean;
  }

  /** Gives a live block, whose guard and whose new bytes were found whole, a new size. */
  public synchronized void resize(Chunk chunk, int offset, int size, Supplier<String> owner) {
    Span old = spansOf(chunk).remove(offset);
    int end = offset + size + LENGTH;
    if (old != null && old.end > end) {
      String name = owner.get();
      spansOf(chunk).put(end, new Span(end, old.end, offset, old.size, State.FREED, () -> name));
      chunk.fill(end, old.end - end, freed);
    }
    claim(chunk, offset, size, owner, damage -> {});
  }

  /** The offsets of the first spoiled byte in the range and of the one past the last. */
  public synchronized int[] spoiledPart(Chunk chunk, int from, int to) {
    List<Span> bad = overlapping(chunk, from, to);
    bad.removeIf(span -> span.state != State.SPOILED);
    return bad.isEmpty()
        ? new int[] {from, to}
        : new int[] {Math.max(from, bad.get(0).start), Math.min(to, bad.get(bad.size() - 1).end)};
  }

  synchronized void verify(Consumer<Damage> found) {
    spans.forEach(
        (chunk, known) ->
            List.copyOf(known.values())
                .forEach(span -> check(chunk, span, span.start, span.end, found)));
  }

  /** Zeroes the chunk, and then sets its guards and patterns again. */
  synchronized void wipe(Chunk chunk, Consumer<Damage> found) {
    NavigableMap<Integer, Span> known = spansOf(chunk);
    List.copyOf(known.values()).forEach(span -> check(chunk, span, span.start, span.end, found));
    chunk.zero(0, chunk.size());
    for (Span span : known.values()) {
      if (span.state == State.LIVE) {
        chunk.fill(span.end - LENGTH, LENGTH, GUARD);
      } else if (span.state == State.FREED || span.state == State.REMAINDER) {
        chunk.fill(span.start, span.end - span.start, freed);
      }
    }
  }

  synchronized void forget(Chunk chunk) {
    spans.remove(chunk);
  }

  private boolean check(Chunk chunk, Span span, int from, int to, Consumer<Damage> found) {
    if (span.state == State.OVERRUN || span.state == State.SPOILED) {
      return false;
    }
    boolean live = span.state == State.LIVE;
    byte expected = live ? GUARD[0] : freed[0];
    for (int at = live ? span.end - LENGTH : from; at < to; at++) {
      if (chunk.bytes.get(at) != expected) {
        spansOf(chunk).put(span.start, span.in(live ? State.OVERRUN : State.SPOILED));
        Kind kind = live ? Kind.OVERRUN : Kind.WRITE_AFTER_FREE;
        found.accept(new Damage(kind, span.owner.get(), span.size, at - span.origin));
        return false;
      }
    }
    return true;
  }

  private List<Span> overlapping(Chunk chunk, int from, int to) {
    NavigableMap<Integer, Span> known = spansOf(chunk);
    Map.Entry<Integer, Span> before = known.lowerEntry(from);
    int first = before != null && before.getValue().end > from ? before.getKey() : from;
    return new ArrayList<>(known.subMap(first, Math.max(first, to)).values());
  }

  private NavigableMap<Integer, Span> spansOf(Chunk chunk) {
    return spans.computeIfAbsent(chunk, unused -> new TreeMap<>());
  }

  private static byte[] filled(byte value, int length) {
    byte[] bytes = new byte[length];
    Arrays.fill(bytes, value);
    return bytes;
  }
}
