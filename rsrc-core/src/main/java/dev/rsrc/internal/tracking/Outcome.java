package dev.rsrc.internal.tracking;

import dev.rsrc.PoolExhaustedException.Reason;
import org.jspecify.annotations.Nullable;

/** What an engine makes of a {@link Request}. */
public sealed interface Outcome {
  /** The outcomes that carry nothing. */
  enum Signal implements Outcome {
    /** The request now says which record it got. */
    GRANTED,
    /** Another thread is fetching or disposing of something; when it is done there may be room. */
    PENDING,
    /** The pool takes no more requests. */
    CLOSED
  }

  /**
   * There is nothing to be had.
   *
   * @param setting for a limit, which one
   * @param cause what the JVM or the source pool said, if it was they who refused
   */
  record Refusal(Reason reason, String setting, long limit, @Nullable Throwable cause)
      implements Outcome {
    public static final Refusal FULL = new Refusal(Reason.FULL, "", 0, null);
    public static final Refusal FRAGMENTED = new Refusal(Reason.FRAGMENTED, "", 0, null);
    static final Refusal NO_HEAP = new Refusal(Reason.OUT_OF_MEMORY, "", 0, null);

    public static Refusal atMax(long max) {
      return new Refusal(Reason.LIMIT, "max", max, null);
    }

    public static Refusal atMaxBytes(long maxBytes) {
      return new Refusal(Reason.LIMIT, "maxBytes", maxBytes, null);
    }
  }

  /** Memory or objects must be fetched first, which may be slow or run user code. */
  non-sealed interface Order extends Outcome {
    /** What it is for, in words. */
    String amount();

    /** Under the pool lock: counts the order against the limits. An order may never begin. */
    void begin();

    /** Outside the lock: fetches. Returns a refusal if a source pool has nothing to give. */
    @Nullable Refusal fetch();

    /** Under the pool lock, also after a failed fetch: adds what was fetched to the pool. */
    void finish();
  }
}
