package dev.rsrc.junit;

import static java.util.stream.Collectors.toSet;

import dev.rsrc.ResourceInfo;
import dev.rsrc.internal.observe.Listing;
import dev.rsrc.internal.observe.ObservedPool;
import dev.rsrc.internal.observe.Observers;
import dev.rsrc.internal.observe.PoolObserver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;

/** Has every pool record stacks for the length of one test, and finds what the test left. */
final class Watch implements PoolObserver, AutoCloseable {
  /** A live resource that was allocated during the watch. */
  record Leak(String pool, String name, long size, List<StackTraceElement> stack) {}

  private record Before(int stackSampling, Set<Long> liveIds) {}

  private final Set<String> except;
  private final Map<ObservedPool, Before> pools =
      new ConcurrentSkipListMap<>(Comparator.comparingLong(pool -> pool.pool().id()));

  Watch(Set<String> except) {
    this.except = except;
  }

  void start() {
    Observers.add(this);
  }

  @Override
  public void opened(ObservedPool pool) {
    // Sampling comes first, so that whatever is not among these ids has its stack.
    int stackSampling = pool.sampleStacks(1);
    Set<Long> liveIds =
        pool.pool().resources("", Integer.MAX_VALUE).stream()
            .map(ResourceInfo::id)
            .collect(toSet());
    pools.put(pool, new Before(stackSampling, liveIds));
  }

  @Override
  public void closed(ObservedPool pool) {
    // A pool that closes over live resources stays watched: a misuse handler may hush its report.
    if (pool.kind().equals("region") || pool.pool().stats().active() == 0) {
      pools.remove(pool);
    }
  }

  List<Leak> leaks() {
    List<Leak> leaks = new ArrayList<>();
    pools.forEach(
        (pool, before) -> {
          for (Listing.Row row : pool.list("", Integer.MAX_VALUE, false).rows()) {
            ResourceInfo info = row.info();
            if (!row.lent()
                && !before.liveIds().contains(info.id())
                && !except.contains(info.name())) {
              leaks.add(new Leak(pool.pool().name(), info.name(), info.size(), row.stack()));
            }
          }
        });
    return leaks;
  }

  @Override
  public void close() {
    Observers.remove(this);
    pools.forEach((pool, before) -> pool.sampleStacks(before.stackSampling()));
  }
}
