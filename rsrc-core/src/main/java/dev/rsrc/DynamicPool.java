package dev.rsrc;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Tracks and limits blocks without reusing them: each is fresh from the JVM and given back on free.
 *
 * <p>The methods that take no size throw {@link IllegalStateException} if the pool was built
 * without a block size.
 */
public interface DynamicPool extends BlockPool {
  /** As {@link #allocate(String, int)}, with the pool's block size. */
  Block allocate(String name);

  /** As {@link #tryAllocate(String, int)}, with the pool's block size. */
  @Nullable Block tryAllocate(String name);

  /** As {@link #allocate(String, int, Duration)}, with the pool's block size. */
  Block allocate(String name, Duration timeout) throws InterruptedException;

  /** Sets up a dynamic pool. Its memory is on the heap by default. */
  interface Builder extends BlockPoolBuilder<Builder> {
    @Override
    DynamicPool build();
  }
}
