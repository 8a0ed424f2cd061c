package dev.rsrc.benchmarks.workloads;

import dev.rsrc.Block;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.benchmarks.contenders.Contender;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Pairs in a child region. Each has another name than the last, so its path must be built. */
@State(Scope.Benchmark)
public class ChildRegion {
  private static final int PAIRS_IN_A_CHILD = 1024;

  private final Region root = Pools.region(Contender.POOL_NAME).unsynchronized().build();
  private Region child = root.child("request");
  private int pairs;

  final void pair() {
    try (Block block = child.allocate(pairs % 2 == 0 ? "rx" : "tx", Contender.BLOCK_SIZE)) {
      block.putByte(0, (byte) 1);
    }
    if (++pairs % PAIRS_IN_A_CHILD == 0) {
      child.close();
      child = root.child("request");
    }
  }
}
