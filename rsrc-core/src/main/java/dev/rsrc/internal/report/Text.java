package dev.rsrc.internal.report;

import java.time.Duration;
import java.util.Locale;

/** Makes users' text safe and short enough to show. */
public final class Text {
  /** How many characters of a name any output shows, the mark of a cut included. */
  public static final int MAX_NAME_LENGTH = 256;

  private static final String CUT_MARK = "...";

  private Text() {}

  /** The name, or its start and "..." if it is longer than {@link #MAX_NAME_LENGTH}. */
  public static String cut(String name) {
    return cut(name, MAX_NAME_LENGTH);
  }

  /** The text, or its start and "..." if it is longer. Splits no surrogate pair. */
  public static String cut(String text, int maxLength) {
    if (text.length() <= maxLength) {
      return text;
    }
    int end = maxLength - CUT_MARK.length();
    return text.substring(0, Character.isHighSurrogate(text.charAt(end - 1)) ? end - 1 : end)
        + CUT_MARK;
  }

  /** The name cut, escaped and in double quotes. */
  public static String quote(String name) {
    return '"' + escape(cut(name).replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }

  /** Spells out whatever a terminal or a log would act on: controls, line breaks, bidi marks. */
  public static String escape(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    text.codePoints().forEach(codePoint -> appendEscaped(safe, codePoint));
    return safe.toString();
  }

  /** An age in its most telling unit, such as "93 s" or "4 h". */
  public static String age(Duration age) {
    long seconds = age.toSeconds();
    if (seconds < 600) {
      return seconds + " s";
    }
    return age.toHours() < 4 ? age.toMinutes() + " min" : age.toHours() + " h";
  }

  private static void appendEscaped(StringBuilder safe, int codePoint) {
    switch (codePoint) {
      case '\n' -> safe.append("\\n");
      case '\r' -> safe.append("\\r");
      case '\t' -> safe.append("\\t");
      default -> {
        if (isActedOn(codePoint)) {
          safe.append(String.format(Locale.ROOT, "\\u%04x", codePoint));
        } else {
          safe.appendCodePoint(codePoint);
        }
      }
    }
  }

  private static boolean isActedOn(int codePoint) {
    int type = Character.getType(codePoint);
    return type == Character.CONTROL
        || type == Character.SURROGATE
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR
        || (codePoint >= 0x202a && codePoint <= 0x202e)
        || (codePoint >= 0x2066 && codePoint <= 0x2069);
  }
}
