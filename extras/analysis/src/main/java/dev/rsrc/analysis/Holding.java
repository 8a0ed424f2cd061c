package dev.rsrc.analysis;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;

/** The resources that one name held when the recording or the pool ended. Immutable. */
public final class Holding {
  /** What a holding is taken for. */
  public enum Verdict {
    /** A suspected leak: it keeps growing, starves the pool, or the pool itself reported it. */
    LEAK,
    /** It may be a leak, but this recording cannot tell. Not accused. */
    UNDECIDED,
    /** It stays level, as a cache does. Not accused. */
    LONG_HELD,
    /** Work that was under way when the recording ended. Not accused. */
    IN_FLIGHT
  }

  private final String name;
  private final Verdict verdict;
  private final String reason;
  private final long count;
  private final long bytes;
  private final Duration age;
  private final List<String> examples;
  private final List<String> stack;
  private final List<String> trail;
  private final NavigableMap<Instant, Long> counts;

  Holding(
      String name,
      Verdict verdict,
      String reason,
      long count,
      long bytes,
      Duration age,
      List<String> examples,
      List<String> stack,
      List<String> trail,
      NavigableMap<Instant, Long> counts) {
    this.name = name;
    this.verdict = verdict;
    this.reason = reason;
    this.count = count;
    this.bytes = bytes;
    this.age = age;
    this.examples = List.copyOf(examples);
    this.stack = List.copyOf(stack);
    this.trail = List.copyOf(trail);
    this.counts = Collections.unmodifiableNavigableMap(counts);
  }

  /**
   * Their last name. Names that differ only in a number or a suffix count as one, with {@code *}
   * for the part that varies; {@code *} alone stands for names that were not recorded.
   */
  public String name() {
    return name;
  }

  /** What the analysis makes of them. */
  public Verdict verdict() {
    return verdict;
  }

  /** Why, in a sentence or two that hold no text of the application. */
  public String reason() {
    return reason;
  }

  /** How many they were. An estimate, if only sampled events tell of them. */
  public long count() {
    return count;
  }

  /** The sum of their sizes. */
  public long bytes() {
    return bytes;
  }

  /** The age of the oldest, or zero if that was not recorded. */
  public Duration age() {
    return age;
  }

  /** Some of the names behind a {@link #name} with {@code *}, else none. */
  public List<String> examples() {
    return examples;
  }

  /** The stack that allocated most of them, innermost frame first; empty if none was recorded. */
  public List<String> stack() {
    return stack;
  }

  /** The names that most of them went through, first to last; empty if no rename was recorded. */
  public List<String> trail() {
    return trail;
  }

  /** How many the name held over time, at 256 moments at most. */
  public NavigableMap<Instant, Long> counts() {
    return counts;
  }
}
