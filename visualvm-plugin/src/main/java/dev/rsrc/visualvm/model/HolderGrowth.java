package dev.rsrc.visualvm.model;

import dev.rsrc.visualvm.jmx.HolderFigures;
import org.jspecify.annotations.Nullable;

/** A holder, compared with a {@link Baseline}. */
public final class HolderGrowth {
  public final HolderFigures holder;

  /** How many more it holds; null if it may be among the holders that the baseline left out. */
  public final @Nullable Long growth;

  HolderGrowth(HolderFigures holder, @Nullable Long growth) {
    this.holder = holder;
    this.growth = growth;
  }
}
