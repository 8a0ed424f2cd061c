package dev.rsrc.internal.object;

import dev.rsrc.Lease;
import dev.rsrc.ObjectPool;
import dev.rsrc.internal.tracking.Handle;
import dev.rsrc.internal.tracking.Ledger;
import dev.rsrc.internal.tracking.Pass;
import dev.rsrc.internal.tracking.SlowPath;
import dev.rsrc.internal.tracking.TrackedPool;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An object pool as the application sees it. */
final class LeasingPool<T> extends TrackedPool<Lease<T>> implements ObjectPool<T> {
  final ObjectEngine<T> engine;

  LeasingPool(ObjectSettings<T> settings) {
    super(settings, tracker -> new ObjectEngine<>(tracker, settings));
    engine = (ObjectEngine<T>) tracker.engine;
  }

  @Override
  public Lease<T> allocate(String name) {
    return Objects.requireNonNull(take(name, false));
  }

  @Override
  public @Nullable Lease<T> tryAllocate(String name) {
    return take(name, true);
  }

  @Override
  public Lease<T> allocate(String name, Duration timeout) throws InterruptedException {
    return allocateWithin(name, 0, timeout);
  }

  // Each engine has its own copy of this path, so that the compiler sees only that engine's types.
  private @Nullable Lease<T> take(String name, boolean orNull) {
    Objects.requireNonNull(name, "name");
    if (!tracker.allocatesPlainly()) {
      return SlowPath.allocate(this, name, 0, orNull);
    }
    ObjectStripe stripe = (ObjectStripe) stripes.home();
    int slot = Ledger.NONE;
    long id = 0;
    Pass pass = stripe.enter();
    if (pass != null) {
      try {
        id = stripe.nextId();
        slot = stripe.openAny(name, 0);
      } finally {
        pass.exit();
      }
    }
    if (slot == Ledger.NONE) {
      Handle claimed = SlowPath.claim(this, name, 0, orNull);
      if (claimed == null) {
        return null;
      }
      stripe = (ObjectStripe) claimed.stripe();
      id = claimed.id();
      slot = claimed.slot();
    }
    ObjectLease<T> lease;
    try {
      lease = ObjectEngine.lease(stripe, slot, id, name);
    } catch (OutOfMemoryError e) {
      throw tracker.allocations.abandon(stripe, slot, id, e);
    }
    lease.announce();
    return lease;
  }
}
