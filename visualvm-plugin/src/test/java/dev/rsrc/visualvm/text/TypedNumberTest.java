package dev.rsrc.visualvm.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedNumberTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2048|2048",
        "2,048|2048",
        "2k|2048",
        "' 2 K '|2048",
        "0|0",
        "1,000k|1024000",
        "3m|3145728",
        "8g|8589934592"
      })
  void readsTheUsualForms(String typed, long value) {
    assertThat(TypedNumber.parse(typed, Long.MAX_VALUE)).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|A number is needed",
        "-1|negative",
        "2.048|fraction or thousands",
        "1.5k|fraction or thousands",
        "2,5|only set off thousands",
        "0,512|only set off thousands",
        "2048,|only set off thousands",
        "2 048|not a whole number",
        "2kk|not a whole number",
        "k|not a whole number",
        "1e3|not a whole number",
        "9223372036854775808|at most",
        "8589934592g|at most"
      })
  void refusesWhatIsUnclearWithTheReason(String typed, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TypedNumber.parse(typed, Long.MAX_VALUE))
        .withMessageContaining(reason);
  }

  @Test
  void namesTheLargestValue() {
    assertThat(TypedNumber.parse("2k", 2048)).isEqualTo(2048);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TypedNumber.parse("2049", 2048))
        .withMessage("It can be 2,048 at most.");
  }

  @Property(seed = "1", tries = 200)
  void readsBackWhatTheTabShows(@ForAll @LongRange(min = 0) long value) {
    assertThat(TypedNumber.parse(Formats.count(value), Long.MAX_VALUE)).isEqualTo(value);
  }
}
