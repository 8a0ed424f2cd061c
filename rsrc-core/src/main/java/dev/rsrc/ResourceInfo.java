package dev.rsrc;

import java.time.Duration;

/** A snapshot of one live resource. It gives no access to the resource. */
public interface ResourceInfo {
  /** Its {@link Resource#id()}. */
  long id();

  /** Who holds it. */
  String name();

  /** Its size in bytes; 0 for an object or a child region. */
  long size();

  /** The time since it was allocated, good to about 20 ms. Renaming does not change it. */
  Duration age();
}
