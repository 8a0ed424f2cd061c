package dev.rsrc.jfr;

import dev.rsrc.BlockPool;
import dev.rsrc.ObjectPool;
import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.Resource;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Function;

/** The five kinds of pool, behind the few calls that fire events. */
enum PoolKind {
  FIXED(name -> Pools.fixed(name, 100).build()),
  VARIABLE(name -> Pools.variable(name).build()),
  DYNAMIC(name -> Pools.dynamic(name).build()),
  REGION(name -> Pools.region(name).build()),
  OBJECT(name -> Pools.objects(name, Object::new).build());

  private final Function<String, Pool<?>> factory;

  PoolKind(Function<String, Pool<?>> factory) {
    this.factory = factory;
  }

  Pool<?> open(String name) {
    Pool<?> pool = factory.apply(name);
    pool.onMisuse(misuse -> {});
    return pool;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  int size() {
    return this == OBJECT ? 0 : 100;
  }

  Resource tryAllocate(Pool<?> pool, String name) {
    return pool instanceof BlockPool blocks
        ? blocks.tryAllocate(name, size())
        : ((ObjectPool<?>) pool).tryAllocate(name);
  }

  Resource allocate(Pool<?> pool, String name) {
    return pool instanceof BlockPool blocks
        ? blocks.allocate(name, size())
        : ((ObjectPool<?>) pool).allocate(name);
  }

  Resource allocate(Pool<?> pool, String name, Duration timeout) throws InterruptedException {
    return pool instanceof BlockPool blocks
        ? blocks.allocate(name, size(), timeout)
        : ((ObjectPool<?>) pool).allocate(name, timeout);
  }
}
