package dev.rsrc.internal.variable;

import dev.rsrc.internal.tracking.NeverInlined;

/** Keeps the splitting and merging of holes out of the code that makes or ends a handle. */
@SuppressWarnings("serial")
final class OutOfLine extends NeverInlined {
  private OutOfLine() {}

  static int cutFromHoles(Heap heap, int length) {
    return callCutFromHoles(heap, length);
  }

  static void free(Heap heap, int node) {
    callFree(heap, node);
  }

  private static int callCutFromHoles(Heap heap, int length) {
    return heap.cutFromHoles(length);
  }

  private static void callFree(Heap heap, int node) {
    heap.free(node);
  }
}
