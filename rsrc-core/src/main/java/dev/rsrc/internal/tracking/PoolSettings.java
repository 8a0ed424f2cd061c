package dev.rsrc.internal.tracking;

import dev.rsrc.PoolBuilder;
import dev.rsrc.internal.report.Text;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * What every builder collects, and the checks that they share.
 *
 * @param <B> the builder's public type
 */
public abstract class PoolSettings<B extends PoolBuilder<B>> implements PoolBuilder<B> {
  protected final String name;
  protected long max;
  protected long maxBytes;
  boolean unsynchronized;
  @Nullable Lock lock;

  protected PoolSettings(String name) {
    this.name = Objects.requireNonNull(name, "name");
  }

  public static long requireNotNegative(String setting, long value) {
    if (value < 0) {
      throw new IllegalArgumentException(setting + " must not be negative, but is " + value);
    }
    return value;
  }

  public static int requireNotNegative(String setting, int value) {
    return (int) requireNotNegative(setting, (long) value);
  }

  @Override
  public final B max(long resources) {
    max = requireNotNegative("max", resources);
    return self();
  }

  @Override
  public final B unsynchronized() {
    unsynchronized = true;
    return self();
  }

  @Override
  public final B lock(Lock callersLock) {
    lock = Objects.requireNonNull(callersLock, "lock");
    return self();
  }

  @SuppressWarnings("unchecked") // Each builder names its own interface as B.
  protected final B self() {
    return (B) this;
  }

  /** Refuses settings that contradict each other. */
  protected void validate() {
    refuseIf(unsynchronized && lock != null, "unsynchronized()", "lock(...)");
  }

  /** The checks of pools that start with some resources and add more in batches. */
  protected final void validateGrowth(int initial, int increment) {
    refuseIf(max > 0 && initial > max, "initial(" + initial + ")", "max(" + max + ")");
    refuseIf(initial == 0 && increment == 0, "initial(0)", "increment(0)");
  }

  protected final void refuseIf(boolean contradiction, String one, String other) {
    if (contradiction) {
      throw new IllegalArgumentException(
          "Pool " + Text.quote(name) + " cannot have both " + one + " and " + other + ".");
    }
  }
}
