package dev.rsrc.analysis;

import java.util.List;

/**
 * One event of a recording, as any parser can show it to {@link Analysis}. A field that the event
 * lacks, or that has another type, reads as 0 or "".
 */
public interface EventView {
  /** The name of its type, such as "dev.rsrc.Free". Unknown types are passed over. */
  String type();

  /** Which copy of the library wrote it, counted from 1. */
  int copy();

  /** When it began, in nanoseconds since the epoch. */
  long startNanos();

  /** How long it took, in nanoseconds. */
  long durationNanos();

  /** The value of a whole-numbered field; of a time span, in milliseconds. */
  long number(String field);

  /** The value of a text field. */
  String text(String field);

  /** Its stack, innermost frame first, each as a stack trace prints it; empty if it has none. */
  List<String> stack();
}
