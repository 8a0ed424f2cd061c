package dev.rsrc.internal.region;

import dev.rsrc.internal.tracking.NeverInlined;

/** Keeps the bookkeeping of a block out of the code that makes its handle. */
@SuppressWarnings("serial")
final class OutOfLine extends NeverInlined {
  private OutOfLine() {}

  static boolean prepareRun(RegionEngine engine, Lot lot, int size) {
    return callPrepareRun(engine, lot, size);
  }

  static int append(Tree tree, Lot lot, String name, int size, int length) {
    return callAppend(tree, lot, name, size, length);
  }

  private static int callAppend(Tree tree, Lot lot, String name, int size, int length) {
    return tree.append(lot, name, size, length);
  }

  private static boolean callPrepareRun(RegionEngine engine, Lot lot, int size) {
    return engine.prepareRun(lot, size);
  }
}
