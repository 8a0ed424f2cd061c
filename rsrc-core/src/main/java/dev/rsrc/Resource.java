package dev.rsrc;

/**
 * One allocation from a pool. A handle is good for that allocation only: once freed it stays dead,
 * even after its memory or object has gone to a new owner.
 *
 * <p>A handle may be passed to another thread by any safe means, and freed there.
 */
public interface Resource extends AutoCloseable {
  /** A positive number that its pool never uses again. */
  long id();

  /** Who holds it now. For a freed resource, the last name that was set through this handle. */
  String name();

  /**
   * Says who holds it now. The name is kept by reference, so a constant costs nothing.
   *
   * @throws MisuseException if it is free, unless the pool has a misuse handler
   */
  void rename(String name);

  /** The pool that it came from. */
  Pool<?> pool();

  /** Whether it has not been freed yet. */
  boolean isLive();

  /**
   * Frees it, from any thread. What was written to it before this call happens-before its next
   * allocation.
   *
   * @throws MisuseException if it is already free, unless the pool has a misuse handler
   */
  @Override
  void close();
}
