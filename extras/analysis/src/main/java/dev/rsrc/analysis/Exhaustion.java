package dev.rsrc.analysis;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** A stretch of time in which a pool refused requests or kept them waiting. Immutable. */
public final class Exhaustion {
  private final Instant start;
  private final Duration duration;
  private final long refusals;
  private final long waits;
  private final List<String> causes;
  private final String request;
  private final String holders;
  private final List<String> stack;

  Exhaustion(
      Instant start,
      Duration duration,
      long refusals,
      long waits,
      List<String> causes,
      String request,
      String holders,
      List<String> stack) {
    this.start = start;
    this.duration = duration;
    this.refusals = refusals;
    this.waits = waits;
    this.causes = List.copyOf(causes);
    this.request = request;
    this.holders = holders;
    this.stack = List.copyOf(stack);
  }

  /** When the first request was refused or began to wait. */
  public Instant start() {
    return start;
  }

  /** From then until the last refusal, or the end of the last wait. */
  public Duration duration() {
    return duration;
  }

  /** How many requests failed. */
  public long refusals() {
    return refusals;
  }

  /** How many requests waited. */
  public long waits() {
    return waits;
  }

  /** Why, such as "max of 1024" or "FRAGMENTED". */
  public List<String> causes() {
    return causes;
  }

  /** The name of the last request that failed or waited, or "" if that was not recorded. */
  public String request() {
    return request;
  }

  /**
   * Who held the pool, as in {@code "retry" 1000 (oldest 93 s)}, or "" if that was not recorded.
   */
  public String holders() {
    return holders;
  }

  /** The stack of that request, innermost frame first; empty if none was recorded. */
  public List<String> stack() {
    return stack;
  }
}
