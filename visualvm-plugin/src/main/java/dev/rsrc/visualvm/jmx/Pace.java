package dev.rsrc.visualvm.jmx;

import org.jspecify.annotations.Nullable;

/**
 * When a listing is fetched again. Each one makes the application scan a whole pool, so the longer
 * it takes, the longer the rest after it.
 */
final class Pace {
  private static final int REST_PER_WORK = 9;

  private @Nullable Object lastQuery;
  private long dueMillis;

  /** A new question is answered at once; the same one only on a tick, after its rest. */
  boolean isDue(Object query, boolean tick, long nowMillis) {
    return !query.equals(lastQuery) || (tick && nowMillis >= dueMillis);
  }

  void fetched(Object query, long startMillis, long endMillis) {
    lastQuery = query;
    dueMillis = endMillis + REST_PER_WORK * (endMillis - startMillis);
  }

  void forget() {
    lastQuery = null;
  }
}
