package dev.rsrc.cli.demo;

import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;

/** Stands in for a remote store that now and then rejects a write. It keeps nothing. */
final class FlakyStore {
  // By time and not by count, so that the leak grows at one pace on fast and slow machines.
  private static final long NANOS_BETWEEN_FAILURES = TimeUnit.MILLISECONDS.toNanos(30);

  private long nextFailure = System.nanoTime();

  /** Takes the bytes and returns true, or rejects them. */
  synchronized boolean offer(ByteBuffer bytes) {
    long now = System.nanoTime();
    if (now - nextFailure >= 0) {
      nextFailure = now + NANOS_BETWEEN_FAILURES;
      return false;
    }
    bytes.position(bytes.limit());
    return true;
  }
}
