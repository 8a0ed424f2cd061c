package dev.rsrc.cli.report;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import java.util.function.LongSupplier;

/** Shows how far a long file has been read. A short one shows nothing. */
final class Progress implements DoubleConsumer, AutoCloseable {
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final int LOG_STEP = 10;

  private final PrintWriter err;
  private final boolean terminal;
  private final LongSupplier clock;
  private final long started;
  private int shown = -1;

  Progress(PrintWriter err, boolean terminal, LongSupplier clock) {
    this.err = err;
    this.terminal = terminal;
    this.clock = clock;
    this.started = clock.getAsLong();
  }

  @Override
  public void accept(double fraction) {
    int percent = (int) (fraction * 100);
    boolean due = shown < 0 || percent >= shown + (terminal ? 1 : LOG_STEP);
    if (due && percent < 100 && clock.getAsLong() - started >= QUIET_NANOS) {
      shown = percent;
      String line = "Reading: " + percent + "%";
      err.print(terminal ? "\r" + line : line + System.lineSeparator());
      err.flush();
    }
  }

  /** Leaves a terminal's line empty. */
  @Override
  public void close() {
    if (terminal && shown >= 0) {
      err.print("\r" + " ".repeat("Reading: 99%".length()) + "\r");
      err.flush();
    }
  }
}
