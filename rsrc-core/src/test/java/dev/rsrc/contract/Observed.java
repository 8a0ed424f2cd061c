package dev.rsrc.contract;

import dev.rsrc.Pool;
import dev.rsrc.internal.observe.ObservedPool;
import dev.rsrc.internal.observe.Observers;

/** Reaches the operations that only an MBean offers. */
public final class Observed {
  private Observed() {}

  public static ObservedPool of(Pool<?> pool) {
    return Observers.pools().stream().filter(each -> each.pool() == pool).findAny().orElseThrow();
  }
}
