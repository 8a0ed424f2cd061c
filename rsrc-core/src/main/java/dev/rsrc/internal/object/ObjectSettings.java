package dev.rsrc.internal.object;

import dev.rsrc.ObjectPool;
import dev.rsrc.internal.tracking.PoolSettings;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds object pools.
 *
 * @param <T> the type of the objects
 */
public final class ObjectSettings<T> extends PoolSettings<ObjectPool.Builder<T>>
    implements ObjectPool.Builder<T> {
  final Supplier<? extends T> factory;
  int initial;
  int increment = 1;
  int maxIdle = Integer.MAX_VALUE;
  @Nullable Duration idleTimeout;
  @Nullable Predicate<? super T> validator;
  @Nullable Consumer<? super T> destroyer;

  public ObjectSettings(String name, Supplier<? extends T> factory) {
    super(name);
    this.factory = Objects.requireNonNull(factory, "factory");
  }

  @Override
  public ObjectPool.Builder<T> initial(int objects) {
    initial = requireNotNegative("initial", objects);
    return this;
  }

  @Override
  public ObjectPool.Builder<T> increment(int objects) {
    increment = requireNotNegative("increment", objects);
    return this;
  }

  @Override
  public ObjectPool.Builder<T> maxIdle(int objects) {
    maxIdle = requireNotNegative("maxIdle", objects);
    return this;
  }

  @Override
  public ObjectPool.Builder<T> idleTimeout(Duration timeout) {
    if (timeout.isNegative() || timeout.isZero()) {
      throw new IllegalArgumentException("idleTimeout must be positive, but is " + timeout);
    }
    idleTimeout = timeout;
    return this;
  }

  @Override
  public ObjectPool.Builder<T> validator(Predicate<? super T> test) {
    validator = Objects.requireNonNull(test, "validator");
    return this;
  }

  @Override
  public ObjectPool.Builder<T> destroyer(Consumer<? super T> action) {
    destroyer = Objects.requireNonNull(action, "destroyer");
    return this;
  }

  @Override
  public ObjectPool<T> build() {
    validate();
    validateGrowth(initial, increment);
    refuseIf(initial > maxIdle, "initial(" + initial + ")", "maxIdle(" + maxIdle + ")");
    LeasingPool<T> pool = new LeasingPool<>(this);
    pool.tracker.open(pool.engine::fill);
    return pool;
  }
}
