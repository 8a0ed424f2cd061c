package dev.rsrc.visualvm.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", "  =1+1"})
  void textIsNeverAFormula(String name) {
    assertThat(line(name)).isEqualTo("'" + name + "\r\n");
  }

  @Test
  void negativeNumberStaysANumber() {
    assertThat(line(-5L, 7L)).isEqualTo("-5,7\r\n");
  }

  @Test
  void nameCannotStartAnotherCell() {
    assertThat(line("a,=1", "a;=1", "a\t=1", "a\n=1", "say \"x\"", "\t=1"))
        .isEqualTo("\"a,=1\",\"a;=1\",\"a\t=1\",\"a\n=1\",\"say \"\"x\"\"\",\"'\t=1\"\r\n");
  }

  @Test
  void writesALineForEachRow() {
    assertThat(Csv.of(List.of(List.of("Name", "Count"), List.of("", 1L)), '\t'))
        .isEqualTo("Name\tCount\r\n\t1\r\n");
  }

  private static String line(Object... fields) {
    return Csv.of(List.of(List.of(fields)), ',');
  }
}
