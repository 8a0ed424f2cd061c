package dev.rsrc;

/**
 * The loan of a pooled object. {@link #close()} gives the object back for reuse.
 *
 * @param <T> the type of the object
 */
public interface Lease<T> extends Resource {
  /**
   * The object. Keep no reference to it beyond the lease.
   *
   * @throws MisuseException if the lease has ended, even if the pool has a misuse handler
   */
  T get();

  /**
   * Ends the lease like {@link #close()}, but has the object destroyed instead of reused.
   *
   * @throws MisuseException if the lease has ended, unless the pool has a misuse handler
   */
  void discard();
}
