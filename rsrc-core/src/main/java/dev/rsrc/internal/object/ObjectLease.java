package dev.rsrc.internal.object;

import dev.rsrc.Lease;
import dev.rsrc.internal.tracking.Handle;
import dev.rsrc.internal.tracking.Stripe;

/** The handle of an object. */
final class ObjectLease<T> extends Handle implements Lease<T> {
  private final T object;

  ObjectLease(Stripe stripe, int slot, long id, String name, T object) {
    super(stripe, slot, id, name);
    this.object = object;
  }

  @Override
  public T get() {
    requireLive();
    return object;
  }

  @Override
  public void discard() {
    closeForGood();
  }
}
