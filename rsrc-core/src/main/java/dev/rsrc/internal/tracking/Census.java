package dev.rsrc.internal.tracking;

import dev.rsrc.Holder;
import dev.rsrc.Resource;
import dev.rsrc.ResourceInfo;
import dev.rsrc.internal.observe.Listing;
import dev.rsrc.internal.report.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Scans the ledgers of a pool while it keeps working. */
final class Census {
  private static final int MAX_PRINTED_LENGTH = 4096;
  private static final ThreadLocal<Boolean> PRINTING = new ThreadLocal<>();

  private static final Comparator<Holder> MOST_FIRST =
      Comparator.comparingLong(Holder::count)
          .thenComparingLong(Holder::bytes)
          .reversed()
          .thenComparing(Holder::name);

  private static final Comparator<Found> OLDEST_FIRST =
      (one, other) ->
          one.ageMillis != other.ageMillis
              ? Long.compare(other.ageMillis, one.ageMillis)
              : Long.compare(one.id, other.id);

  private record Group(String name, long count, long bytes, Duration age) implements Holder {}

  private record Info(long id, String name, long size, Duration age) implements ResourceInfo {}

  private record Found(Ledger stripe, int slot, long id, String name, int size, long ageMillis) {}

  private static final class Tally {
    long count;
    long bytes;
    long oldestMillis;
  }

  private Census() {}

  /** Whether this thread is inside an {@code onPrint} helper. */
  static boolean isPrinting() {
    boolean printing = PRINTING.get() != null;
    if (!printing) {
      PRINTING.remove();
    }
    return printing;
  }

  static List<Holder> holders(TrackedPool<?> pool) {
    int now = Clock.exactlyNow();
    Map<String, Tally> tallies = new HashMap<>();
    pool.tracker.stripes.forEachLive(
        (stripe, slot, id, ownName, size, birth) -> {
          String name = pool.listedName(slot, ownName);
          if (name != null) {
            Tally tally = tallies.computeIfAbsent(name, unused -> new Tally());
            tally.count++;
            tally.bytes += size;
            tally.oldestMillis = Math.max(tally.oldestMillis, Clock.millisBetween(birth, now));
          }
        });
    List<Holder> holders = new ArrayList<>(tallies.size());
    tallies.forEach(
        (name, tally) ->
            holders.add(
                new Group(name, tally.count, tally.bytes, Duration.ofMillis(tally.oldestMillis))));
    holders.sort(MOST_FIRST);
    return List.copyOf(holders);
  }

  static <R extends Resource> Listing list(
      TrackedPool<R> pool, String namePart, LongPredicate ids, int limit, boolean printed) {
    Objects.requireNonNull(namePart, "namePart");
    if (limit < 0) {
      throw new IllegalArgumentException("limit must not be negative, but is " + limit);
    }
    int now = Clock.exactlyNow();
    Oldest oldest = new Oldest(limit);
    pool.tracker.stripes.forEachLive(
        (stripe, slot, id, ownName, size, birth) -> {
          String name = ids.test(id) ? pool.listedName(slot, ownName) : null;
          if (name != null && (namePart.isEmpty() || name.contains(namePart))) {
            long age = Clock.millisBetween(birth, now);
            if (oldest.admits(age, id)) {
              oldest.add(new Found(stripe, slot, id, name, size, age));
            }
          }
        });
    List<Found> kept = oldest.sorted();
    List<@Nullable R> handles = printed && pool.mayPrint() ? handles(pool.tracker, kept) : null;
    List<Listing.Row> rows = new ArrayList<>(kept.size());
    for (Found found : kept) {
      R handle = handles == null ? null : handles.get(rows.size());
      rows.add(
          new Listing.Row(
              new Info(found.id, found.name, found.size, Duration.ofMillis(found.ageMillis)),
              pool.tracker.sampler.stackOf(found.id),
              handle == null ? null : print(pool.tracker, handle),
              pool.tracker.loans.contains(found.id)));
    }
    return new Listing(rows, oldest.matches - rows.size());
  }

  /** A handle on the live resource with this id, or null. */
  static <R extends Resource> @Nullable R find(Tracker<R> tracker, long wanted) {
    List<Found> found = new ArrayList<>();
    tracker.stripes.forEachLive(
        (stripe, slot, id, name, size, birth) -> {
          if (id == wanted) {
            found.add(new Found(stripe, slot, id, name, size, 0));
          }
        });
    return found.isEmpty() ? null : handles(tracker, found).get(found.size() - 1);
  }

  private static <R extends Resource> List<@Nullable R> handles(
      Tracker<R> tracker, List<Found> records) {
    List<@Nullable R> handles = new ArrayList<>(records.size());
    tracker.lock.acquireAsObserver();
    try {
      for (Found found : records) {
        boolean live = found.stripe.holdsUnclosed(found.slot, found.id);
        handles.add(live ? tracker.engine.handle((Stripe) found.stripe, found.slot) : null);
      }
    } finally {
      tracker.lock.release();
    }
    return handles;
  }

  private static <R extends Resource> @Nullable String print(Tracker<R> tracker, R resource) {
    Function<? super R, String> helper = tracker.frontOf((Handle) resource).printerOf(resource);
    // A helper that prints its own pool gets a listing without texts, and so comes to an end.
    if (helper == null || isPrinting()) {
      return null;
    }
    String text;
    PRINTING.set(true);
    try {
      text = String.valueOf(helper.apply(resource));
    } catch (Throwable e) {
      text = "(onPrint threw " + e + ")";
    } finally {
      PRINTING.remove();
    }
    // If it was freed meanwhile, the text may show the next owner's contents.
    return resource.isLive() ? Text.cut(text, MAX_PRINTED_LENGTH) : null;
  }

  /** The oldest of what it is offered, in memory that follows the limit. */
  private static final class Oldest {
    private final PriorityQueue<Found> youngestOnTop = new PriorityQueue<>(OLDEST_FIRST.reversed());
    private final int limit;
    long matches;

    Oldest(int limit) {
      this.limit = limit;
    }

    boolean admits(long ageMillis, long id) {
      matches++;
      if (youngestOnTop.size() < limit) {
        return true;
      }
      Found youngest = youngestOnTop.peek();
      return youngest != null
          && (ageMillis == youngest.ageMillis ? id < youngest.id : ageMillis > youngest.ageMillis);
    }

    void add(Found found) {
      if (youngestOnTop.size() == limit) {
        youngestOnTop.remove();
      }
      youngestOnTop.add(found);
    }

    List<Found> sorted() {
      List<Found> sorted = new ArrayList<>(youngestOnTop);
      sorted.sort(OLDEST_FIRST);
      return sorted;
    }
  }
}
