package dev.rsrc;

/** A pool or a resource was used against its rules. The pool and its other owners are unharmed. */
public final class MisuseException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  /** What was done wrong. */
  public enum Kind {
    /** A resource was freed a second time. */
    DOUBLE_FREE,
    /** A freed resource was read, written, renamed or resized through its handle. */
    USE_AFTER_FREE,
    /** A resource was given to a pool that it did not come from. */
    WRONG_POOL,
    /** The guard bytes behind a block of a checked pool were overwritten. */
    OVERRUN,
    /** Freed memory of a checked pool was written to. */
    WRITE_AFTER_FREE,
    /** A resource was still live when its pool closed, or when its sampled handle was dropped. */
    LEAK
  }

  private final Kind kind;

  /** Creates one, as a pool or a test double of one would. */
  public MisuseException(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  /** What was done wrong. */
  public Kind kind() {
    return kind;
  }
}
