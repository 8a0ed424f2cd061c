package dev.rsrc.internal.report;

import java.util.HexFormat;
import java.util.StringJoiner;

/** Bytes as offsets, hex and printable ASCII. */
public final class HexDump {
  public static final int MAX_BYTES = 128;

  private static final int BYTES_IN_A_LINE = 16;

  private HexDump() {}

  /** Dumps the start of something of the given size. */
  public static String of(byte[] start, int size) {
    StringJoiner lines = new StringJoiner("\n").setEmptyValue("(empty)");
    for (int from = 0; from < start.length; from += BYTES_IN_A_LINE) {
      int to = Math.min(from + BYTES_IN_A_LINE, start.length);
      StringBuilder line = new StringBuilder(HexFormat.of().toHexDigits((short) from));
      line.append("  ").append(HexFormat.ofDelimiter(" ").formatHex(start, from, to));
      line.append("   ".repeat(from + BYTES_IN_A_LINE - to)).append("  |");
      for (int index = from; index < to; index++) {
        line.append(start[index] >= ' ' && start[index] <= '~' ? (char) start[index] : '.');
      }
      lines.add(line.append('|'));
    }
    if (size > start.length) {
      lines.add("... cut: " + (size - start.length) + " more of " + size + " bytes");
    }
    return lines.toString();
  }
}
