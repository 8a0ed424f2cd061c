package dev.rsrc.visualvm.jmx;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which resources to list. The application does the filtering, so it covers all of them. */
public final class ResourceQuery {
  public final PoolKey pool;
  public final String namePart;
  public final boolean sampledOnly;

  public ResourceQuery(PoolKey pool, String namePart, boolean sampledOnly) {
    this.pool = pool;
    this.namePart = namePart;
    this.sampledOnly = sampledOnly;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof ResourceQuery)) {
      return false;
    }
    ResourceQuery that = (ResourceQuery) other;
    return pool.equals(that.pool)
        && namePart.equals(that.namePart)
        && sampledOnly == that.sampledOnly;
  }

  @Override
  public int hashCode() {
    return Objects.hash(pool, namePart, sampledOnly);
  }
}
