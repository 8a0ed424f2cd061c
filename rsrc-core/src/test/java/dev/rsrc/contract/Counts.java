package dev.rsrc.contract;

import dev.rsrc.Pool;
import dev.rsrc.PoolStats;
import java.util.List;

/** All that a refused or failed call must leave alone. */
public record Counts(
    long active,
    long free,
    long max,
    long totalAllocations,
    long highWater,
    long activeBytes,
    long reservedBytes,
    long largestFreeBlock,
    List<String> resources) {
  public static Counts of(Pool<?> pool) {
    PoolStats stats = pool.stats();
    return new Counts(
        stats.active(),
        stats.free(),
        stats.max(),
        stats.totalAllocations(),
        stats.highWater(),
        stats.activeBytes(),
        stats.reservedBytes(),
        stats.largestFreeBlock(),
        pool.resources("", 100).stream()
            .map(info -> info.id() + " " + info.name() + " " + info.size())
            .toList());
  }
}
