package dev.rsrc.stress.soak;

import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;

/**
 * One figure, early and late in the soak. The first quarter is warm-up, so these are the medians of
 * the second quarter and of the last.
 */
record Trend(String figure, long early, long late, long allowance) {
  static List<Trend> of(List<Footprint> samples) {
    return List.of(
        of(samples, "heap KiB", Footprint::heap, 4 << 10),
        of(samples, "buffers KiB", Footprint::buffers, 4 << 10),
        of(samples, "other native KiB", Footprint::otherNative, 16 << 10),
        of(samples, "threads", Footprint::threads, 3));
  }

  private static Trend of(
      List<Footprint> samples, String figure, ToLongFunction<Footprint> value, long allowance) {
    int quarter = samples.size() / 4;
    long early = median(samples.subList(quarter, 2 * quarter), value);
    long late = median(samples.subList(samples.size() - quarter, samples.size()), value);
    return new Trend(figure, early, late, allowance);
  }

  boolean isFlat() {
    return late - early <= allowance;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%-16s %,9d -> %,9d  (may grow by %,d)  %s",
        figure,
        early,
        late,
        allowance,
        isFlat() ? "flat" : "GREW");
  }

  private static long median(List<Footprint> samples, ToLongFunction<Footprint> value) {
    return samples.stream().mapToLong(value).sorted().toArray()[samples.size() / 2];
  }
}
