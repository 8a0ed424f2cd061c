package dev.rsrc.jmc;

import dev.rsrc.analysis.EventView;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/**
 * Tells apart the pools of several copies of the library, whose ids overlap. Mission Control merges
 * their event types, so only the pools' names are left to go by.
 */
final class Copies {
  private final Map<Long, Map<String, Integer>> byIdAndName = new HashMap<>();

  /** Call this in order of time: a pool that is renamed stays the same pool. */
  void learn(EventView event) {
    if (event.type().equals("dev.rsrc.PoolChange") && event.text("change").equals("renamed")) {
      long id = event.number("poolId");
      int copy = of(id, event.text("from"));
      namesOf(id).putIfAbsent(event.text("to"), copy);
    }
  }

  int of(long poolId, String poolName) {
    Map<String, Integer> names = namesOf(poolId);
    Integer copy = names.get(poolName);
    if (copy == null) {
      copy = names.isEmpty() ? 1 : Collections.max(names.values()) + 1;
      names.put(poolName, copy);
    }
    return copy;
  }

  private Map<String, Integer> namesOf(long poolId) {
    return byIdAndName.computeIfAbsent(poolId, id -> new HashMap<>());
  }
}
