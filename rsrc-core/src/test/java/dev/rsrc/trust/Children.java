package dev.rsrc.trust;

import dev.rsrc.testing.ChildJvm;
import java.util.ArrayList;
import java.util.List;

/** Runs programs that make their own assertions, in JVMs that start quickly. */
final class Children {
  private Children() {}

  /** In a child: the heap that is in use after a full collection. */
  static long usedHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  static String run(Class<?> main, List<String> options, String... args) {
    return ChildJvm.run(main, quick(options), args);
  }

  /** One JVM for each argument, all at once, for programs that mostly sleep. */
  static void runEach(Class<?> main, List<String> options, List<?> arguments) {
    List<ChildJvm> children = new ArrayList<>();
    try {
      arguments.forEach(each -> children.add(ChildJvm.start(main, quick(options), each + "")));
      children.forEach(ChildJvm::awaitSuccess);
    } finally {
      children.forEach(ChildJvm::close);
    }
  }

  private static List<String> quick(List<String> options) {
    List<String> all = new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    // Else a collection leaves some garbage in place, which would count as used.
    all.add("-XX:MarkSweepDeadRatio=0");
    all.addAll(options);
    return all;
  }
}
