package dev.rsrc.cli;

import static java.util.stream.Collectors.joining;

import dev.rsrc.internal.report.Text;
import java.io.File;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How the user started this program, for hints that can be pasted. */
public final class Launcher {
  private static final Pattern PLAIN_WORD = Pattern.compile("[\\w%+=:,./-]+");

  private Launcher() {}

  /** Such as {@code ./rsrc print 4711}, quoted for a shell and escaped for a terminal. */
  public static String command(Object... arguments) {
    return Stream.concat(program(), Stream.of(arguments).map(String::valueOf))
        .map(Launcher::word)
        .collect(joining(" "));
  }

  private static Stream<String> program() {
    String script = System.getProperty("rsrc.launcher");
    if (script != null) {
      return Stream.of(script);
    }
    String classPath = System.getProperty("java.class.path", "");
    boolean oneJar = classPath.endsWith(".jar") && !classPath.contains(File.pathSeparator);
    return oneJar ? Stream.of("java", "-jar", classPath) : Stream.of("rsrc");
  }

  private static String word(String text) {
    return PLAIN_WORD.matcher(text).matches()
        ? text
        : "'" + Text.escape(text).replace("'", "'\\''") + "'";
  }
}
