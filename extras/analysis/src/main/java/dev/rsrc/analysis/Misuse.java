package dev.rsrc.analysis;

import java.time.Instant;
import java.util.List;

/** The misuses of one kind under one name. Immutable. */
public final class Misuse {
  private final String kind;
  private final String name;
  private final long count;
  private final Instant first;
  private final String message;
  private final List<String> stack;

  Misuse(String kind, String name, long count, Instant first, String message, List<String> stack) {
    this.kind = kind;
    this.name = name;
    this.count = count;
    this.first = first;
    this.message = message;
    this.stack = List.copyOf(stack);
  }

  /** The kind, such as "DOUBLE_FREE". */
  public String kind() {
    return kind;
  }

  /** The name of the resource, with {@code *} where it varies. */
  public String name() {
    return name;
  }

  /** How often it happened. */
  public long count() {
    return count;
  }

  /** When it first happened. */
  public Instant first() {
    return first;
  }

  /** The pool's message for the first. */
  public String message() {
    return message;
  }

  /** The stack of the first, innermost frame first; empty if none was recorded. */
  public List<String> stack() {
    return stack;
  }
}
