package dev.rsrc.cli.live;

import dev.rsrc.cli.CommandFailure;
import dev.rsrc.internal.report.Text;
import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a number as people type it, and refuses what could mean two things. */
final class TypedNumber {
  private static final Pattern CLEAR =
      Pattern.compile("([0-9]+|[1-9][0-9]{0,2}(?:,[0-9]{3})++) ?([kmg]?)");

  private TypedNumber() {}

  /** Reads 2048, 2,048 or 2k. The suffixes k, m and g are powers of 1024. */
  static long parse(String typed, long largest) {
    Matcher number = CLEAR.matcher(typed.strip().toLowerCase(Locale.ROOT));
    if (!number.matches()) {
      throw new CommandFailure(
          Text.quote(typed)
              + (typed.strip().startsWith("-") ? " is negative" : " is not a clear whole number")
              + ". Write it as 2048, 2,048 or 2k, where k is 1024.");
    }
    int power = number.group(2).isEmpty() ? 0 : "kmg".indexOf(number.group(2)) + 1;
    BigInteger value = new BigInteger(number.group(1).replace(",", "")).shiftLeft(10 * power);
    if (value.compareTo(BigInteger.valueOf(largest)) > 0) {
      throw new CommandFailure(
          Text.quote(typed) + " is too large: the most is " + Figures.count(largest) + ".");
    }
    return value.longValueExact();
  }
}
