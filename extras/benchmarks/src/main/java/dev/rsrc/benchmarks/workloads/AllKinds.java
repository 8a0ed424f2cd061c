package dev.rsrc.benchmarks.workloads;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.Lease;
import dev.rsrc.ObjectPool;
import dev.rsrc.Pools;
import java.util.List;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Uses every kind of pool before each iteration, so that the compiler has seen them all. */
@State(Scope.Benchmark)
public class AllKinds {
  private static final int ROUNDS = 5_000;

  private final ObjectPool<int[]> objects = Pools.objects("objects", () -> new int[1]).build();
  private final List<BlockPool> pools =
      List.of(
          Pools.fixed("direct", 512).build(),
          Pools.fixed("heap", 512).onHeap().build(),
          Pools.fixed("wiped", 512).wiped().zeroed().build(),
          Pools.variable("variable").build(),
          Pools.dynamic("dynamic").build(),
          Pools.region("region").build());

  @Setup(Level.Iteration)
  public void useThemAll() {
    for (int round = 0; round < ROUNDS; round++) {
      for (BlockPool pool : pools) {
        try (Block block = pool.allocate("first", 1 + round % 512)) {
          block.putByte(0, (byte) 1);
          block.buffer().put((byte) 1);
          block.rename("second");
        }
      }
      try (Lease<int[]> lease = objects.allocate("first")) {
        lease.get()[0]++;
      }
    }
  }
}
