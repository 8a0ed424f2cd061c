package dev.rsrc.visualvm.model;

import java.util.List;

/**
 * Tells steady growth from a busy pool's swings. Work in flight comes and goes, so it is the floor
 * of the active count that a leak lifts.
 */
final class Trend {
  /** In samples. The short windows see a fast leak soon, and the long ones see a slow one. */
  private static final int[] WINDOWS = {12, 30, 60, 180, PoolHistory.CAPACITY};

  private static final int PARTS = 6;

  private Trend() {}

  static boolean isGrowing(List<Sample> samples) {
    for (int window : WINDOWS) {
      if (window <= samples.size()
          && floorRises(samples.subList(samples.size() - window, samples.size()))) {
        return true;
      }
    }
    return false;
  }

  private static boolean floorRises(List<Sample> window) {
    int length = window.size() / PARTS;
    long previousFloor = -1;
    for (int start = 0; start < window.size(); start += length) {
      long floor = Long.MAX_VALUE;
      for (Sample sample : window.subList(start, start + length)) {
        floor = Math.min(floor, sample.active);
      }
      if (floor <= previousFloor) {
        return false;
      }
      previousFloor = floor;
    }
    // Swings can line up by chance, but then they seldom clear the earlier peaks as well.
    long floor = previousFloor;
    return window.subList(0, length).stream().allMatch(sample -> sample.active < floor);
  }
}
