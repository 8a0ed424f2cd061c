package dev.rsrc.visualvm.text;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** Writes tables for spreadsheets, as in RFC 4180. Text never arrives there as a formula. */
public final class Csv {
  private static final String FORMULA_STARTS = "=+-@";

  private Csv() {}

  /** One line for each row. A {@link Number} is written bare; anything else is text. */
  public static String of(List<List<Object>> rows, char separator) {
    return rows.stream()
        .map(row -> row.stream().map(Csv::field).collect(joining(String.valueOf(separator))))
        .collect(joining("\r\n", "", "\r\n"));
  }

  private static String field(Object value) {
    if (value instanceof Number) {
      return value.toString();
    }
    String text = value.toString();
    String visible = text.stripLeading();
    if (!visible.isEmpty() && FORMULA_STARTS.indexOf(visible.charAt(0)) >= 0) {
      text = "'" + text;
    }
    // A spreadsheet may split at any of these, whichever separator was meant.
    boolean needsQuotes = text.chars().anyMatch(c -> ",;\t\"\r\n".indexOf(c) >= 0);
    return needsQuotes ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
