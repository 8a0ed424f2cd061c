package dev.rsrc.visualvm.jmx;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A bounded reply, or the reason why there is none. */
public final class Listing<R> {
  public final List<R> rows;
  public final long omitted;
  public final @Nullable String refusal;

  private Listing(List<R> rows, long omitted, @Nullable String refusal) {
    this.rows = List.copyOf(rows);
    this.omitted = omitted;
    this.refusal = refusal;
  }

  public static <R> Listing<R> of(List<R> rows, long omitted) {
    return new Listing<>(rows, omitted, null);
  }

  static <R> Listing<R> refused(String reason) {
    return new Listing<>(List.of(), 0, reason);
  }
}
