package dev.rsrc.internal.tracking;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The stripes of one pool, and which thread uses which. A pool has a single stripe until threads
 * collide in it. Nothing belongs to a thread, so nothing is stranded when one ends or idles.
 */
public final class Stripes {
  private static final int HOMES = 256;
  private static final int MAX_STRIPES = 64;

  private final Tracker<?> tracker;
  private volatile List<Stripe> all;

  /** Indexed by the low bits of a thread's id. Racy stores only ever swap in a known stripe. */
  private Stripe[] homes;

  /** The stripe, for as long as there is just one. */
  private @Nullable Stripe only;

  private int lastMove;
  private int moves;

  Stripes(Tracker<?> tracker, Stripe first) {
    this.tracker = tracker;
    all = List.of(first);
    homes = new Stripe[] {first};
    only = first;
  }

  /** The stripe that the current thread tries first. */
  public Stripe home() {
    Stripe single = only;
    if (single != null) {
      return single;
    }
    Stripe[] known = homes;
    return known[(int) currentThreadId() & (known.length - 1)];
  }

  /** All of them. The first one stays the first. */
  public List<Stripe> all() {
    return all;
  }

  /** Live resources. Exact under the pool lock, and whenever the pool is at rest. */
  public long active() {
    List<Stripe> stripes = all;
    long sum = 0;
    for (int index = 0; index < stripes.size(); index++) {
      sum += stripes.get(index).activeWithFront();
    }
    return sum;
  }

  /** The sum of their sizes, as exact as {@link #active}. */
  public long activeBytes() {
    long sum = 0;
    for (Stripe stripe : all) {
      sum += stripe.activeBytesWithFront();
    }
    return sum;
  }

  /**
   * Shows the live records while the pool keeps working. It leaves out what is allocated meanwhile,
   * so all that it shows were live at one moment, and are never more than max.
   */
  void forEachLive(Ledger.Visitor visitor) {
    List<LongPredicate> later =
        tracker.lock.glance(() -> all.stream().map(Stripe::laterIds).toList());
    for (int index = 0; index < later.size(); index++) {
      all.get(index).fileDrafts();
      all.get(index).forEachLive(later.get(index), visitor);
    }
  }

  long allocations() {
    long sum = 0;
    for (Stripe stripe : all) {
      sum += stripe.allocations();
    }
    return sum;
  }

  /** Gets the current thread away from another one that it keeps meeting in a stripe. */
  void spreadOut(Stripe crowded, long otherThread) {
    if (!tracker.engine.canUseManyStripes()) {
      return;
    }
    if (homes.length == 1) {
      multiply();
      return;
    }
    Stripe[] known = homes;
    int mine = (int) currentThreadId() & (HOMES - 1);
    int theirs = (int) otherThread & (HOMES - 1);
    int now = Clock.now();
    // A thread that only frees here has its home elsewhere, and moving would not shake it off.
    if (mine != theirs && known[mine] == crowded && known[theirs] == crowded && now != lastMove) {
      lastMove = now;
      known[mine] = all.get(Math.floorMod(++moves, all.size()));
    }
  }

  // Its successor, threadId(), needs Java 19. An override can cost speed here, but no safety.
  @SuppressWarnings("deprecation")
  static long currentThreadId() {
    return Thread.currentThread().getId();
  }

  private void multiply() {
    tracker.lock.acquireAsObserver();
    try {
      if (all.size() == 1) {
        int count = Math.min(4 * Runtime.getRuntime().availableProcessors(), MAX_STRIPES);
        List<Stripe> many = new ArrayList<>(all);
        while (many.size() < count) {
          many.add(tracker.engine.newStripe());
        }
        Stripe[] spread = new Stripe[HOMES];
        for (int index = 0; index < HOMES; index++) {
          spread[index] = many.get(index % count);
        }
        List<Stripe> published = List.copyOf(many);
        long firstId = many.get(0).nextId();
        for (int index = 0; index < count; index++) {
          many.get(index).takeEveryNthId(count, firstId + index);
        }
        all = published;
        homes = Ledger.published(spread);
        only = null;
      }
    } finally {
      tracker.lock.release();
    }
  }
}
