package dev.rsrc.visualvm.model;

import dev.rsrc.visualvm.jmx.PoolFigures;
import java.util.HashMap;
import java.util.Map;
import javax.management.openmbean.CompositeDataSupport;
import javax.management.openmbean.CompositeType;
import javax.management.openmbean.OpenDataException;
import javax.management.openmbean.OpenType;
import javax.management.openmbean.SimpleType;

/** Makes up readings, for histories that would take minutes to live through. */
final class Readings {
  private static final String COUNTS =
      "id active free max totalAllocations highWater refusals outOfMemoryCount misuses waiting"
          + " activeBytes reservedBytes maxBytes";

  private Readings() {}

  /** A pool whose counts are 0, but for the given ones. */
  static PoolFigures pool(Map<String, Integer> counts) {
    Map<String, Object> items = new HashMap<>();
    items.putAll(Map.of("objectName", "d:k=v", "name", "p", "kind", "fixed"));
    items.put("stackSampling", 0);
    for (String count : COUNTS.split(" ")) {
      items.put(count, (long) counts.getOrDefault(count, 0));
    }
    String[] names = items.keySet().toArray(String[]::new);
    OpenType<?>[] types = items.values().stream().map(Readings::typeOf).toArray(OpenType[]::new);
    try {
      CompositeType type = new CompositeType("Pool", "Pool", names, names, types);
      return new PoolFigures("library", new CompositeDataSupport(type, items));
    } catch (OpenDataException e) {
      throw new AssertionError(e);
    }
  }

  private static OpenType<?> typeOf(Object value) {
    if (value instanceof String) {
      return SimpleType.STRING;
    }
    return value instanceof Long ? SimpleType.LONG : SimpleType.INTEGER;
  }
}
