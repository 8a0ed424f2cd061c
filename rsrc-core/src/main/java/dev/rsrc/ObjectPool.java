package dev.rsrc;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Lends out objects. The factory, validator and destroyer never run under the pool's lock.
 *
 * <p>Each way to allocate throws {@link IllegalStateException} once the pool is closed, and passes
 * on what the factory or the validator throws. An {@link OutOfMemoryError} from the factory counts
 * as the JVM refusing memory.
 *
 * @param <T> the type of the objects
 */
public interface ObjectPool<T> extends Pool<Lease<T>> {
  /**
   * Leases an idle object or a new one, without waiting for one to be freed.
   *
   * @param name who holds it
   * @throws PoolExhaustedException if none can be had
   */
  Lease<T> allocate(String name);

  /** Leases an object, or returns null if none can be had. */
  @Nullable Lease<T> tryAllocate(String name);

  /**
   * Leases an object, waiting in line for a free or a raised limit if it must.
   *
   * @throws PoolExhaustedException at the time-out, with the reason that then holds
   * @throws InterruptedException if the thread is interrupted before or while it waits
   */
  Lease<T> allocate(String name, Duration timeout) throws InterruptedException;

  /**
   * Sets up an object pool.
   *
   * @param <T> the type of the objects
   */
  interface Builder<T> extends PoolBuilder<Builder<T>> {
    /** How many objects it has from the start. By default none. */
    Builder<T> initial(int objects);

    /**
     * How many objects it creates when it runs out; by default one. With 0 it never has more than
     * its initial number, and only replaces those that were destroyed.
     */
    Builder<T> increment(int objects);

    /**
     * How many idle objects it keeps; by default all. With 0 it only tracks and limits, which suits
     * things that cannot be reused.
     */
    Builder<T> maxIdle(int objects);

    /** Destroys objects that have been idle for this long. By default they stay. */
    Builder<T> idleTimeout(Duration timeout);

    /**
     * Tests an object each time before it is lent out of the idle ones. One that fails, or makes
     * the validator throw, is destroyed; after a plain failure the request goes on to another.
     */
    Builder<T> validator(Predicate<? super T> validator);

    /** Is given each object once, when the pool drops it. An exception from it is logged. */
    Builder<T> destroyer(Consumer<? super T> destroyer);

    @Override
    ObjectPool<T> build();
  }
}
