package dev.rsrc.visualvm.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class FormatsTest {
  @Test
  void spellsOutWhatCannotBeSeen() {
    assertThat(Formats.line("a\nb\t\033[0m" + (char) 0x202e + "$1\\é"))
        .isEqualTo("a\\nb\\t\\u001b[0m\\u202e$1\\é");
  }

  @Test
  void showsBytesInBinaryUnits() {
    assertThat(LongStream.of(0, 1023, 1024, 1536 << 10, Long.MAX_VALUE).mapToObj(Formats::bytes))
        .containsExactly("0 B", "1,023 B", "1.0 KiB", "1.5 MiB", "8.0 EiB");
  }

  @Test
  void showsAnAgeInItsMostTellingUnit() {
    assertThat(LongStream.of(980, 93_400, 600_000, 14_400_000).mapToObj(Formats::age))
        .containsExactly("980 ms", "93 s", "10 min", "4 h");
  }
}
