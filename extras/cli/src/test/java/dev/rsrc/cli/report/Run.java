package dev.rsrc.cli.report;

import dev.rsrc.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What one call of {@code rsrc report} did. */
record Run(int status, String out, String err) {
  static final Path PINNED =
      Path.of(System.getProperty("rsrc.root"), "extras/analysis/src/test/resources")
          .resolve("dev/rsrc/analysis/format-0.1.jfr");

  static Run report(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine()
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(
                Stream.concat(Stream.of("report"), Stream.of(args).map(Object::toString))
                    .toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }
}
