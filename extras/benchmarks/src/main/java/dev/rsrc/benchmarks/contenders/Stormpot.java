package dev.rsrc.benchmarks.contenders;

import java.lang.invoke.MethodHandle;
import java.time.Duration;
import java.util.Arrays;

/** A pool of objects that exist beforehand and never expire, so a claim reads no clock. */
final class Stormpot implements Contender {
  private static final int OBJECTS = 128;
  private static final Class<?> TIMEOUT = NewerApi.type("stormpot.Timeout");
  private static final MethodHandle OF = NewerApi.method("stormpot.Pool", "of", Object[].class);
  private static final MethodHandle CLAIM = NewerApi.method("stormpot.PoolTap", "claim", TIMEOUT);
  private static final MethodHandle OBJECT = NewerApi.getter("stormpot.Pooled", "object");
  private static final MethodHandle RELEASE = NewerApi.method("stormpot.Pooled", "release");

  private final Object pool;
  private final Object timeout;

  Stormpot() {
    Object[] objects = new Object[OBJECTS];
    Arrays.setAll(objects, index -> new byte[BLOCK_SIZE]);
    try {
      pool = (Object) OF.invokeExact((Object) objects);
      timeout = TIMEOUT.getConstructor(Duration.class).newInstance(Duration.ofSeconds(10));
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public Object allocate(int size) {
    try {
      Object pooled = (Object) CLAIM.invokeExact(pool, timeout);
      ((byte[]) (Object) OBJECT.invokeExact(pooled))[0] = 1;
      return pooled;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void free(Object buffer) {
    try {
      RELEASE.invokeExact(buffer);
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }
}
