package dev.rsrc.visualvm.jmx;

import javax.management.openmbean.CompositeData;

/** The live resources of one name. */
public final class HolderFigures {
  public final String name;
  public final long count;
  public final long bytes;
  public final long ageMillis;

  public HolderFigures(String name, long count, long bytes, long ageMillis) {
    this.name = name;
    this.count = count;
    this.bytes = bytes;
    this.ageMillis = ageMillis;
  }

  static HolderFigures from(CompositeData data) {
    return new HolderFigures(
        (String) data.get("name"),
        (Long) data.get("count"),
        (Long) data.get("bytes"),
        (Long) data.get("ageMillis"));
  }
}
