package dev.rsrc;

import java.time.Duration;

/** The live resources of one pool that share a name. */
public interface Holder {
  /** The name that they share. */
  String name();

  /** How many they are. */
  long count();

  /** The sum of their sizes. */
  long bytes();

  /** The age of the oldest, good to about 20 ms. */
  Duration age();
}
