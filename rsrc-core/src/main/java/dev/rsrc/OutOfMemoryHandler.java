package dev.rsrc;

/** Gets a chance to make room when a request fails for any reason but a limit. */
@FunctionalInterface
public interface OutOfMemoryHandler {
  /**
   * Runs on the requesting thread, at most 16 times for one request. It may free resources or add
   * memory. A request that it makes itself and that fails does not call it again.
   *
   * @param bytes the size of the request; 0 in an object pool
   * @return whether to try again
   */
  boolean retry(Pool<?> pool, long bytes);
}
