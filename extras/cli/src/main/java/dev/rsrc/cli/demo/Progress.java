package dev.rsrc.cli.demo;

import dev.rsrc.PoolExhaustedException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Counts the demo's work, and puts it into words. */
final class Progress {
  private final long start = System.nanoTime();
  private final String advice;
  private long plainBytes;
  private long compressedBytes;
  private long reportedBytes;
  private long reportedAt = start;
  private @Nullable PoolExhaustedException refusal;
  private boolean stallExplained;

  /** The advice is given once for each stall. */
  Progress(String advice) {
    this.advice = advice;
  }

  synchronized void checked(int plain, int compressed) {
    plainBytes += plain;
    compressedBytes += compressed;
  }

  synchronized void refused(PoolExhaustedException latest) {
    refusal = latest;
  }

  /** What has happened since the last call. */
  synchronized String news() {
    long now = System.nanoTime();
    long bytes = plainBytes - reportedBytes;
    String news = "After " + Math.round((now - start) / 1e9) + " s: ";
    if (bytes > 0 || refusal == null) {
      news += "archiving " + size(Math.round(bytes * 1e9 / (now - reportedAt))) + " a second.";
      stallExplained = false;
    } else if (stallExplained) {
      news += "still stalled.";
    } else {
      news += "stalled.\n" + refusal.getMessage() + "\n" + advice;
      stallExplained = true;
    }
    if (bytes > 0) {
      refusal = null;
    }
    reportedBytes = plainBytes;
    reportedAt = now;
    return news;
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
