package dev.rsrc.analysis;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;

/** One pool's PoolStatistics events. */
final class Statistics {
  private final Thinned<Sample> kept = new Thinned<>(256);
  private List<Sample> samples = List.of();
  private Sample origin = zero(0);
  private long blockSize;
  private long highWater;
  private long peakBytes;
  private long mostReturned;
  private long mostReturnedSince;

  void add(EventView event) {
    long time = event.startNanos();
    Sample sample =
        new Sample(
            Nanos.instant(time),
            event.number("active"),
            event.number("free"),
            event.number("max"),
            event.number("activeBytes"),
            event.number("reservedBytes"),
            event.number("maxBytes"),
            event.number("waiting"),
            event.number("totalAllocations"),
            event.number("refusals") + event.number("outOfMemoryCount"));
    kept.put(time, sample);
    blockSize = event.number("blockSize");
    highWater = Math.max(highWater, Math.max(sample.active(), event.number("highWater")));
    peakBytes = Math.max(peakBytes, sample.activeBytes());
    if (returned(sample) > mostReturned
        || (returned(sample) == mostReturned && time < mostReturnedSince)) {
      mostReturned = returned(sample);
      mostReturnedSince = time;
    }
  }

  /** Ends the reading. A pool that was opened in the recording started from nothing. */
  void finish(boolean opened, long start) {
    samples = List.copyOf(kept.byTime().values());
    origin = opened || samples.isEmpty() ? zero(start) : samples.get(0);
  }

  private static Sample zero(long time) {
    return new Sample(Nanos.instant(time), 0, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  List<Sample> samples() {
    return samples;
  }

  boolean isEmpty() {
    return samples.isEmpty();
  }

  /** The figures when the pool was first seen. */
  Sample origin() {
    return origin;
  }

  Sample last() {
    return samples.isEmpty() ? origin : samples.get(samples.size() - 1);
  }

  Curve curve(ToLongFunction<Sample> figure) {
    NavigableMap<Long, Long> points = new TreeMap<>();
    points.put(Nanos.of(origin.time()), figure.applyAsLong(origin));
    kept.byTime().forEach((time, sample) -> points.put(time, figure.applyAsLong(sample)));
    return new Curve(points);
  }

  /**
   * When a resource was last seen to have come back, or {@code never}. Thinning does not blur it.
   */
  long lastReturn(long never) {
    return mostReturned > returned(origin) ? mostReturnedSince : never;
  }

  /** How many resources had come back. */
  private static long returned(Sample sample) {
    return sample.totalAllocations() - sample.active();
  }

  static boolean isAtMax(Sample sample) {
    return sample.max() > 0 && sample.active() >= sample.max();
  }

  long allocations() {
    return last().totalAllocations() - origin.totalAllocations();
  }

  long frees() {
    return returned(last()) - returned(origin);
  }

  long refusals() {
    return last().totalRefusals() - origin.totalRefusals();
  }

  long blockSize() {
    return blockSize;
  }

  long highWater() {
    return highWater;
  }

  long peakBytes() {
    return peakBytes;
  }
}
