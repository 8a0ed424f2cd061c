package dev.rsrc.visualvm.jmx;

import javax.management.openmbean.CompositeData;

/** A resource that was live when it was listed. */
public final class LiveResource {
  public final long id;
  public final String name;
  public final long size;
  public final long ageMillis;

  /** What the pool's print helper made of it; empty without one. */
  public final String printed;

  /** Where it was allocated, a frame a line; empty unless it was sampled. */
  public final String stack;

  LiveResource(CompositeData data) {
    id = (Long) data.get("id");
    name = (String) data.get("name");
    size = ((Number) data.get("size")).longValue();
    ageMillis = (Long) data.get("ageMillis");
    printed = (String) data.get("printed");
    stack = (String) data.get("stack");
  }
}
