package dev.rsrc.cli;

import static dev.rsrc.cli.Run.rsrc;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  @ParameterizedTest
  @ValueSource(strings = {"demo", "print", "top", "set-max", "sample-stacks"})
  void helpHasExamples(String command) {
    assertThat(rsrc(command, "--help").output()).contains("Examples:", "  rsrc " + command + " ");
    assertThat(rsrc("--help").output()).contains("  " + command + " ");
  }

  @Test
  void badArgumentsGetOneLine() {
    rsrc().assertRefused("Missing required subcommand", "rsrc --help");
    rsrc("pritn").assertRefused("did you mean print?");
    rsrc("set-max", "1", "packets").assertRefused("'N'", "rsrc set-max --help");
    rsrc("demo", "--seconds", "a\n\033[2J").assertRefused("a\\n\\u001b[2J");
  }
}
