package dev.rsrc.internal.region;

import dev.rsrc.internal.tracking.NeverInlined;

/** Keeps the cutting of a block out of the code that makes its handle. */
@SuppressWarnings("serial")
final class OutOfLine extends NeverInlined {
  private OutOfLine() {}

  static int openAtHand(RegionEngine engine, Lot lot, String name, int size) {
    return callOpenAtHand(engine, lot, name, size);
  }

  private static int callOpenAtHand(RegionEngine engine, Lot lot, String name, int size) {
    return engine.openAtHand(lot, name, size);
  }
}
