package dev.rsrc.jmx.internal;

import dev.rsrc.internal.observe.ObservedPool;
import dev.rsrc.internal.observe.PoolObserver;
import java.lang.System.Logger.Level;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What rsrc-core finds by service loading. It names no type of {@code java.management}, so that it
 * loads where that module is missing.
 */
public final class JmxObserver implements PoolObserver {
  private final @Nullable Registry registry = isWanted() && isPossible() ? new Registry() : null;

  /** For the service loader. */
  public JmxObserver() {}

  private static boolean isWanted() {
    return !System.getProperty("rsrc.jmx", "true").strip().equalsIgnoreCase("false");
  }

  private static boolean isPossible() {
    boolean present = ModuleLayer.boot().findModule("java.management").isPresent();
    if (!present) {
      log()
          .log(
              Level.INFO,
              "Pools get no MBeans, because this runtime lacks the module java.management.");
    }
    return present;
  }

  /** Looked up only when there is something to say, because it starts the logging system. */
  static System.Logger log() {
    return System.getLogger("dev.rsrc.jmx");
  }

  @Override
  public void opened(ObservedPool pool) {
    if (registry != null) {
      registry.add(pool);
    }
  }

  @Override
  public void renamed(ObservedPool pool) {
    if (registry != null) {
      registry.rename(pool);
    }
  }

  @Override
  public void closed(ObservedPool pool) {
    if (registry != null) {
      registry.remove(pool);
    }
  }

  @Override
  public void noticed(ObservedPool pool, Notice notice, Supplier<String> message) {
    if (registry != null) {
      registry.announce(pool, notice, message);
    }
  }
}
