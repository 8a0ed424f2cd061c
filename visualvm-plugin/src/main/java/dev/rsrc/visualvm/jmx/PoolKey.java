package dev.rsrc.visualvm.jmx;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Identifies a pool for its whole life, which its name and the name of its MBean do not. */
public final class PoolKey {
  private final String library;
  private final long id;

  /** Ids are unique only within one copy of the library, so the copy is part of the key. */
  public PoolKey(String library, long id) {
    this.library = library;
    this.id = id;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PoolKey
        && id == ((PoolKey) other).id
        && library.equals(((PoolKey) other).library);
  }

  @Override
  public int hashCode() {
    return Objects.hash(library, id);
  }
}
