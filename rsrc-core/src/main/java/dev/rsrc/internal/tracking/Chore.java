package dev.rsrc.internal.tracking;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Work that the {@link Housekeeper} does once or again and again. Rounds never overlap. */
public final class Chore implements AutoCloseable, Comparable<Chore> {
  private static final AtomicLong SEQUENCE = new AtomicLong();

  private final long sequence = SEQUENCE.incrementAndGet();
  private final long periodNanos;
  final boolean repeats;
  final Supplier<@Nullable Runnable> check;
  long dueAt;
  volatile boolean cancelled;

  private Chore(Duration period, boolean repeats, Supplier<@Nullable Runnable> check) {
    this.periodNanos = Clock.nanosOf(period);
    this.repeats = repeats;
    this.check = check;
  }

  /**
   * Starts a repeating chore.
   *
   * @param check must be quick and run no user code; returns the work, which may block, if any
   */
  public static Chore every(Duration period, Supplier<@Nullable Runnable> check) {
    Chore chore = new Chore(period, true, check);
    Housekeeper.schedule(chore);
    return chore;
  }

  /** Runs the work, which may block, once; unless every pool is closed before. */
  public static void once(Duration delay, Runnable work) {
    Housekeeper.schedule(new Chore(delay, false, () -> work));
  }

  /** Lets no further round begin. */
  @Override
  public void close() {
    cancelled = true;
    Housekeeper.cancel(this);
  }

  @Override
  public int compareTo(Chore other) {
    return dueAt == other.dueAt
        ? Long.compare(sequence, other.sequence)
        : Long.signum(dueAt - other.dueAt);
  }

  void postpone() {
    dueAt = System.nanoTime() + periodNanos;
  }
}
