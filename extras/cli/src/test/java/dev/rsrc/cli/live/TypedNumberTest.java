package dev.rsrc.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TypedNumberTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "2048, 2048",
    "'2,048', 2048",
    "2k, 2048",
    "' 2 K ', 2048",
    "'1,000k', 1024000",
    "3m, 3145728",
    "4g, 4294967296",
    "9223372036854775807, 9223372036854775807"
  })
  void readsWhatIsClear(String typed, long value) {
    assertThat(TypedNumber.parse(typed, Long.MAX_VALUE)).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "", "k", "2.048", "1.5k", "2,04", "20,48", "0,128", ",048", "2 048", "2kb", "1e3", "0x10",
        "+2", "-1", "\u0662"
      })
  void refusesWhatIsUnclearAndShowsTheForms(String typed) {
    assertThatThrownBy(() -> TypedNumber.parse(typed, Long.MAX_VALUE))
        .hasMessageContainingAll('"' + typed + '"', "2048, 2,048 or 2k");
  }

  @ParameterizedTest
  @ValueSource(strings = {"9223372036854775808", "8589934592g", "17179869185g"})
  void refusesWhatWouldWrap(String typed) {
    assertThatThrownBy(() -> TypedNumber.parse(typed, Long.MAX_VALUE))
        .hasMessageContaining("too large");
  }
}
