package dev.rsrc.visualvm.text;

import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a whole number as people type it, and guesses at nothing. */
public final class TypedNumber {
  private static final Pattern FORM = Pattern.compile("([0-9][0-9,]*) ?([kmg]?)");
  private static final Pattern GROUPED = Pattern.compile("[0-9]+|[1-9][0-9]{0,2}(?:,[0-9]{3})++");
  private static final String EXAMPLES = " Write it as 2048, 2,048 or 2k.";

  private TypedNumber() {}

  /**
   * Reads {@code 2048}, {@code 2,048} or {@code 2k}; k, m and g are powers of 1024.
   *
   * @throws IllegalArgumentException with the reason, if it is unclear or above {@code largest}
   */
  public static long parse(String typed, long largest) {
    String text = typed.strip().toLowerCase(Locale.ROOT);
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      throw new IllegalArgumentException(whyNot(text) + EXAMPLES);
    }
    if (!GROUPED.matcher(form.group(1)).matches()) {
      throw new IllegalArgumentException("A comma can only set off thousands." + EXAMPLES);
    }
    int power = form.group(2).isEmpty() ? 0 : "kmg".indexOf(form.group(2)) + 1;
    BigInteger value = new BigInteger(form.group(1).replace(",", "")).shiftLeft(10 * power);
    if (value.compareTo(BigInteger.valueOf(largest)) > 0) {
      throw new IllegalArgumentException("It can be " + Formats.count(largest) + " at most.");
    }
    return value.longValueExact();
  }

  private static String whyNot(String text) {
    if (text.isEmpty()) {
      return "A number is needed.";
    }
    if (text.startsWith("-")) {
      return "It cannot be negative.";
    }
    return text.contains(".")
        ? "A point could mean a fraction or thousands."
        : "That is not a whole number.";
  }
}
