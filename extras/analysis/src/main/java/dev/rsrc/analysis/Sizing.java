package dev.rsrc.analysis;

import java.util.OptionalLong;

/** The limits that would fit the load in a recording. Immutable. */
public final class Sizing {
  private final OptionalLong initial;
  private final long max;
  private final OptionalLong maxBytes;
  private final boolean oversized;
  private final String reason;

  Sizing(OptionalLong initial, long max, OptionalLong maxBytes, boolean oversized, String reason) {
    this.initial = initial;
    this.max = max;
    this.maxBytes = maxBytes;
    this.oversized = oversized;
    this.reason = reason;
  }

  /** A value for {@code initial}, in the kinds of pool that have it. */
  public OptionalLong initial() {
    return initial;
  }

  /** A value for {@code max}. */
  public long max() {
    return max;
  }

  /** A value for {@code maxBytes}, in pools whose blocks differ in size. */
  public OptionalLong maxBytes() {
    return maxBytes;
  }

  /** Whether the pool keeps several times what it ever used. */
  public boolean oversized() {
    return oversized;
  }

  /** How the values came about, in sentences that hold no text of the application. */
  public String reason() {
    return reason;
  }
}
