package dev.rsrc.visualvm.text;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;

/** How figures and names are shown. Numbers look the way that {@link TypedNumber} reads them. */
public final class Formats {
  private static final String[] BYTE_UNITS = {"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss");

  /** Controls, line breaks and the marks that reorder the text around them. */
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\x{202a}-\\x{202e}\\x{2066}-\\x{2069}]");

  private Formats() {}

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** Such as "1 pool" or "2 pools". */
  public static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  public static String change(long change) {
    return (change > 0 ? "+" : "") + count(change);
  }

  public static String limit(long limit) {
    return limit == 0 ? "none" : count(limit);
  }

  public static String bytes(long bytes) {
    if (bytes < 1024) {
      return count(bytes) + " B";
    }
    int power = (63 - Long.numberOfLeadingZeros(bytes)) / 10;
    double scaled = (double) bytes / (1L << (10 * power));
    return String.format(Locale.ROOT, "%,.1f %s", scaled, BYTE_UNITS[power - 1]);
  }

  public static String age(long millis) {
    long seconds = millis / 1000;
    if (seconds == 0) {
      return millis + " ms";
    }
    if (seconds < 600) {
      return seconds + " s";
    }
    return seconds < 4 * 3600 ? seconds / 60 + " min" : count(seconds / 3600) + " h";
  }

  /** The time of day, in this machine's zone. */
  public static String time(Instant instant) {
    return TIME.format(instant.atZone(ZoneId.systemDefault()));
  }

  /** The text on one line, with what cannot be seen spelled out. */
  public static String line(String text) {
    return INVISIBLE.matcher(text).replaceAll(match -> "\\" + spell(match.group().charAt(0)));
  }

  public static String quote(String name) {
    return '"' + line(name) + '"';
  }

  private static String spell(char invisible) {
    int known = "\n\r\t".indexOf(invisible);
    return known >= 0
        ? "\\" + "nrt".charAt(known)
        : String.format(Locale.ROOT, "\\u%04x", (int) invisible);
  }
}
