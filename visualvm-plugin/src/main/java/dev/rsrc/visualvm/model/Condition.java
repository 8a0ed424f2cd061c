package dev.rsrc.visualvm.model;

/** How a pool is doing, from best to worst. */
public enum Condition {
  FINE(""),
  GROWING("Growing"),
  AT_LIMIT("At limit"),
  OUT_OF_MEMORY("Out of memory");

  public final String label;

  Condition(String label) {
    this.label = label;
  }
}
