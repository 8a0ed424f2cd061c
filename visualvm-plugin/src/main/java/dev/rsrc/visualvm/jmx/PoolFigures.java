package dev.rsrc.visualvm.jmx;

import javax.management.openmbean.CompositeData;

/** One pool at one moment. */
public final class PoolFigures {
  public final PoolKey key;
  public final String name;
  public final String kind;
  public final int stackSampling;
  public final long active;
  public final long free;
  public final long max;
  public final long totalAllocations;
  public final long highWater;
  public final long refusals;
  public final long outOfMemoryCount;
  public final long misuses;
  public final long waiting;
  public final long activeBytes;
  public final long reservedBytes;
  public final long maxBytes;
  final String objectName;

  /** Decodes an element of the attribute {@code Pools} of the MBean named {@code library}. */
  public PoolFigures(String library, CompositeData data) {
    key = new PoolKey(library, (Long) data.get("id"));
    objectName = (String) data.get("objectName");
    name = (String) data.get("name");
    kind = (String) data.get("kind");
    stackSampling = (Integer) data.get("stackSampling");
    active = (Long) data.get("active");
    free = (Long) data.get("free");
    max = (Long) data.get("max");
    totalAllocations = (Long) data.get("totalAllocations");
    highWater = (Long) data.get("highWater");
    refusals = (Long) data.get("refusals");
    outOfMemoryCount = (Long) data.get("outOfMemoryCount");
    misuses = (Long) data.get("misuses");
    waiting = (Long) data.get("waiting");
    activeBytes = (Long) data.get("activeBytes");
    reservedBytes = (Long) data.get("reservedBytes");
    maxBytes = (Long) data.get("maxBytes");
  }

  /** Whether it pools objects, which have no size. */
  public boolean holdsObjects() {
    return kind.startsWith("object");
  }
}
