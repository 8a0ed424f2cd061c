package dev.rsrc.internal.observe;

import dev.rsrc.ResourceInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The oldest live resources that matched a filter.
 *
 * @param omitted how many more matched
 */
public record Listing(List<Row> rows, long omitted) {
  /**
   * One resource.
   *
   * @param stack where it was allocated, from the caller of the pool on; empty unless sampled
   * @param printed what the {@code onPrint} helper said, unescaped and cut to 4,096 characters
   * @param lent whether it is a chunk of a pool that draws from this one
   */
  public record Row(
      ResourceInfo info, List<StackTraceElement> stack, @Nullable String printed, boolean lent) {}
}
