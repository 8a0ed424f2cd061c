package dev.rsrc.internal.tracking;

/** Keeps a stripe's fields off the cache line of whatever the collector puts before it. */
@SuppressWarnings("unused")
abstract class Padding {
  private int gap;
  private long before1;
  private long before2;
  private long before3;
  private long before4;
  private long before5;
  private long before6;
  private long before7;
}
