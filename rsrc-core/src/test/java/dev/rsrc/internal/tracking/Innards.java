package dev.rsrc.internal.tracking;

import dev.rsrc.Pool;
import java.util.List;

/** What no caller can see or cause at will. It is in this package to get at it. */
public final class Innards {
  private Innards() {}

  /** Gives the pool all its stripes, as collisions between threads would. */
  public static void spread(Pool<?> pool) {
    Stripes stripes = ((TrackedPool<?>) pool).tracker.stripes;
    stripes.spreadOut(stripes.home(), 0);
  }

  /** How many records its ledgers have ever needed at once, since they were last given back. */
  public static int records(Pool<?> pool) {
    return stripesOf(pool).stream().mapToInt(each -> each.slotLimit() - Ledger.FIRST_SLOT).sum();
  }

  /** The most that a listing can give as the age of what was allocated after this tick. */
  public static long millisSince(int tick) {
    return Clock.millisBetween(tick - 1, Clock.exactlyNow());
  }

  static List<Stripe> stripesOf(Pool<?> pool) {
    return ((TrackedPool<?>) pool).tracker.stripes.all();
  }
}
