package dev.rsrc.internal.tracking;

import dev.rsrc.Resource;
import dev.rsrc.internal.jfr.Flight;
import org.jspecify.annotations.Nullable;

/** The ways out of the fast path, which stays short however often other pools take them. */
@SuppressWarnings("serial")
public final class SlowPath extends NeverInlined {
  private SlowPath() {}

  /** Allocates from beginning to end. Returns null, if asked to, in place of a refusal. */
  public static <R extends Resource> @Nullable R allocate(
      TrackedPool<R> pool, String name, int size, boolean orNull) {
    return callAllocate(pool, name, size, orNull);
  }

  /** Makes a record live and no more. Returns null, if asked to, in place of a refusal. */
  public static <R extends Resource> @Nullable Handle claim(
      TrackedPool<R> pool, String name, int size, boolean orNull) {
    return callClaim(pool, name, size, orNull);
  }

  static void free(Handle handle) {
    callFree(handle);
  }

  static @Nullable Pass enterShared(StripeLock stripe) {
    return callEnterShared(stripe);
  }

  static boolean renewFront(Front stripe, int size) {
    return callRenewFront(stripe, size);
  }

  static void announce(TrackedPool<?> pool, long id, String name, int size) {
    callAnnounce(pool, id, name, size);
  }

  static boolean releaseAndAnnounce(TrackedPool<?> pool, Stripe stripe, int slot, long id) {
    return callReleaseAndAnnounce(pool, stripe, slot, id);
  }

  private static <R extends Resource> @Nullable R callAllocate(
      TrackedPool<R> pool, String name, int size, boolean orNull) {
    return pool.tracker.allocations.allocate(pool, name, size, orNull, null);
  }

  private static <R extends Resource> @Nullable Handle callClaim(
      TrackedPool<R> pool, String name, int size, boolean orNull) {
    return pool.tracker.allocations.claim(pool, name, size, orNull);
  }

  private static void callFree(Handle handle) {
    handle.stripe.tracker.releases.free(handle, true);
  }

  private static @Nullable Pass callEnterShared(StripeLock stripe) {
    return stripe.enterShared();
  }

  private static boolean callRenewFront(Front stripe, int size) {
    return stripe.renewFront(size);
  }

  private static void callAnnounce(TrackedPool<?> pool, long id, String name, int size) {
    Flight.allocated(pool.tracker.root, id, pool.qualify(name), size);
  }

  private static boolean callReleaseAndAnnounce(
      TrackedPool<?> pool, Stripe stripe, int slot, long id) {
    return stripe.releaseAndAnnounce(pool, slot, id);
  }
}
