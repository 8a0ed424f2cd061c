package dev.rsrc.benchmarks;

import java.util.List;
import java.util.Locale;

/** A measured value, and the half-width of its 95% confidence interval. */
record Figure(double value, double error) {
  static Figure geometricMean(List<Figure> figures) {
    double logs = figures.stream().mapToDouble(figure -> Math.log(figure.value)).sum();
    double squares = figures.stream().mapToDouble(one -> Math.pow(one.share(), 2)).sum();
    double mean = Math.exp(logs / figures.size());
    return new Figure(mean, mean * Math.sqrt(squares) / figures.size());
  }

  /** The quotient, whose error is that of two independent measurements. */
  Figure over(Figure other) {
    double quotient = value / other.value;
    return new Figure(quotient, quotient * Math.hypot(share(), other.share()));
  }

  Figure over(double exact) {
    return new Figure(value / exact, error / exact);
  }

  String format(int decimals) {
    String number = "%,." + decimals + "f";
    return String.format(Locale.ROOT, number + " ± " + number, value, error);
  }

  @Override
  public String toString() {
    return format(value < 100 ? 1 : 0);
  }

  private double share() {
    return error / value;
  }
}
