package dev.rsrc.cli.live;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.ProcessBuilder.Redirect;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Shows frames: over one another on a terminal, and else one after another. */
final class Screen {
  private static final int USUAL_HEIGHT = 24;
  private static final Pattern SIZE = Pattern.compile("([1-9][0-9]{0,3}) [0-9]+\\s*");

  private static final String HOME = "\033[H";
  private static final String ERASE_LINE = "\033[2K";
  private static final String ERASE_BELOW = "\033[J";
  private static final String CLIP_LINES = "\033[?7l";
  private static final String WRAP_LINES = "\033[?7h";

  private final PrintWriter out;
  private final boolean terminal;

  Screen(PrintWriter out, boolean terminal) {
    this.out = out;
    this.terminal = terminal;
  }

  /** How many lines a frame may have. Asked for each time, as the window may be resized. */
  int height() {
    if (!terminal) {
      return Integer.MAX_VALUE;
    }
    try {
      Process stty =
          new ProcessBuilder("stty", "size")
              .redirectInput(Redirect.INHERIT)
              .redirectError(Redirect.DISCARD)
              .start();
      Matcher size = SIZE.matcher(new String(stty.getInputStream().readAllBytes(), US_ASCII));
      // The last line is the cursor's.
      return (size.matches() ? Integer.parseInt(size.group(1)) : USUAL_HEIGHT) - 1;
    } catch (IOException noStty) {
      return USUAL_HEIGHT - 1;
    }
  }

  /** Each frame leaves the terminal's modes as they were, so Ctrl-C has nothing to restore. */
  void show(List<String> lines) {
    String newline = System.lineSeparator();
    StringBuilder frame = new StringBuilder(terminal ? HOME + CLIP_LINES : "");
    lines.forEach(line -> frame.append(terminal ? ERASE_LINE : "").append(line).append(newline));
    out.print(frame.append(terminal ? ERASE_BELOW + WRAP_LINES : newline));
    out.flush();
  }

  /** Whether output goes to a terminal. NO_COLOR and its kin decide on colour only. */
  @SuppressWarnings("SystemConsoleNull")
  static boolean isTerminal() {
    Console console = System.console();
    if (console == null || "dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      // From Java 22 on, a console may exist without a terminal.
      return (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }
}
