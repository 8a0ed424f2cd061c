package dev.rsrc.benchmarks.contenders;

import dev.rsrc.Lease;
import dev.rsrc.ObjectPool;
import dev.rsrc.Pools;

final class RsrcObjects implements Contender {
  private final ObjectPool<byte[]> pool =
      Pools.objects(POOL_NAME, () -> new byte[BLOCK_SIZE]).build();

  @Override
  public Object allocate(int size) {
    Lease<byte[]> lease = pool.allocate("rx");
    lease.get()[0] = 1;
    return lease;
  }

  @Override
  public void free(Object buffer) {
    ((Lease<?>) buffer).close();
  }

  @Override
  public void pair() {
    try (Lease<byte[]> lease = pool.allocate("rx")) {
      lease.get()[0] = 1;
    }
  }

  @Override
  public void close() {
    pool.verify();
    pool.close();
  }
}
