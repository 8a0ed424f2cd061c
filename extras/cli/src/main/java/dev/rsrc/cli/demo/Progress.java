package dev.rsrc.cli.demo;

import dev.rsrc.PoolExhaustedException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Counts the demo's work, and puts it into words. */
final class Progress {
  // As many figures as fit in 80 columns, where there are more than that.
  private static final Pattern LINE = Pattern.compile("(?m)(?:^|\\G)(?=.{75})(.{1,73},) ");

  private final String remedy;
  private long start;
  private long plainBytes;
  private long compressedBytes;
  private long reportedBytes;
  private long reportedAt;
  private @Nullable PoolExhaustedException refusal;
  private boolean stallExplained;

  /** The remedy is the command that ends a stall. */
  Progress(String remedy) {
    this.remedy = remedy;
  }

  synchronized void begin() {
    start = System.nanoTime();
    reportedAt = start;
  }

  synchronized void checked(int plain, int compressed) {
    plainBytes += plain;
    compressedBytes += compressed;
  }

  synchronized void refused(PoolExhaustedException latest) {
    refusal = latest;
  }

  /** What has happened since the last call, and the heartbeat's text unless that is old news. */
  synchronized String news(String pools) {
    long now = System.nanoTime();
    long bytes = plainBytes - reportedBytes;
    long rate = Math.round(bytes * 1e9 / (double) (now - reportedAt));
    String time = "After " + Math.round((double) (now - start) / 1e9) + " s: ";
    reportedBytes = plainBytes;
    reportedAt = now;
    if (bytes > 0 || refusal == null) {
      refusal = null;
      stallExplained = false;
      return "\n" + time + "archiving " + size(rate) + " a second.\n" + wrapped(pools);
    }
    if (stallExplained) {
      return time + "still stalled. To go on: " + remedy;
    }
    stallExplained = true;
    return String.join(
        "\n", "", time + "stalled.", wrapped(pools), refusal.getMessage(), "To go on: " + remedy);
  }

  /** A pool's line is wider than most terminals, which would break it inside a number. */
  private static String wrapped(String pools) {
    return LINE.matcher(pools).replaceAll("$1\n    ").indent(2).stripTrailing();
  }

  synchronized String summary() {
    return "Compressed %s to %s, and checked the round trip of every block."
        .formatted(size(plainBytes), size(compressedBytes));
  }

  private static String size(long bytes) {
    return bytes < 1 << 20
        ? String.format(Locale.ROOT, "%.1f KiB", bytes / 1024.0)
        : String.format(Locale.ROOT, "%.1f MiB", bytes / 1024.0 / 1024);
  }
}
