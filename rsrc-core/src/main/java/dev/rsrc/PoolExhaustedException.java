package dev.rsrc;

/** A request got nothing. The message names the pool, the request and the largest holders. */
public final class PoolExhaustedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why a request got nothing. */
  public enum Reason {
    /** The pool is at its {@code max} or {@code maxBytes}. */
    LIMIT,
    /** The pool does not grow, and has too few free bytes. */
    FULL,
    /** The pool does not grow, and has the bytes, but not in one piece. */
    FRAGMENTED,
    /** The JVM refused memory, and the out-of-memory handler could not help. */
    OUT_OF_MEMORY
  }

  private final Reason reason;

  /** Creates one, as a pool or a test double of one would. */
  public PoolExhaustedException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  /** Why the request got nothing. */
  public Reason reason() {
    return reason;
  }
}
