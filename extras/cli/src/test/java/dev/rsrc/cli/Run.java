package dev.rsrc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** One command, run to its end in this JVM. */
public record Run(int status, String out, String err) {
  public static Run rsrc(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }

  /** Its output, if it succeeded. */
  public String output() {
    assertThat(err).isEmpty();
    assertThat(status).isZero();
    return out;
  }

  public JsonObject json() {
    return JsonParser.parseString(output()).getAsJsonObject();
  }

  /** It ended with status 2, and printed only one line, with all of these words. */
  public void assertRefused(String... words) {
    assertThat(err).hasLineCount(1).startsWith("rsrc: ").contains(words);
    assertThat(out).isEmpty();
    assertThat(status).isEqualTo(2);
  }
}
