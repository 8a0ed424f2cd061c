package dev.rsrc;

import java.util.concurrent.locks.Lock;

/**
 * The settings of every pool. By default a pool is thread-safe, has no limit and grows as needed. A
 * builder is for one thread, and may build any number of pools.
 *
 * @param <B> the builder's own type
 */
public interface PoolBuilder<B extends PoolBuilder<B>> {
  /** Limits active plus free resources; 0 for no limit. See {@link Pool#setMax}. */
  B max(long resources);

  /**
   * Promises that one thread at a time allocates and frees. The pool then takes no lock for its
   * user, from the first call on. Other threads may still look at it and change its limits.
   */
  B unsynchronized();

  /**
   * Has the pool hold this lock while it allocates, renames and frees. It is not held while a
   * helper runs or a request waits, and looking at the pool does not take it. Pools may share a
   * lock.
   */
  B lock(Lock lock);

  /**
   * Opens the pool. It stays reachable through {@link Pools#all()} until it is closed.
   *
   * @throws IllegalArgumentException if settings contradict each other; the message has both
   */
  Pool<?> build();
}
