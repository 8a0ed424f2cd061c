package dev.rsrc.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FigureTest {
  @Test
  void aRatioCarriesTheErrorsOfBothSides() {
    assertThat(new Figure(100, 3).over(new Figure(50, 2)).format(2)).isEqualTo("2.00 ± 0.10");
  }

  @Test
  void theMeanOfTracesIsGeometric() {
    Figure mean = Figure.geometricMean(List.of(new Figure(10, 0.6), new Figure(1000, 80)));
    assertThat(mean.format(1)).isEqualTo("100.0 ± 5.0");
  }

  @Test
  void aTargetThatIsNotReachedIsCalledMissed() {
    assertThat(Ratios.verdict(2.49, 2.5, true)).contains("missed");
    assertThat(Ratios.verdict(2.5, 2.5, true)).endsWith("met");
    assertThat(Ratios.verdict(1.31, 1.3, false)).contains("missed");
    assertThat(Ratios.verdict(1.2, 1.3, false)).endsWith("met");
  }
}
