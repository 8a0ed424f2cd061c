package dev.rsrc.micrometer;

import dev.rsrc.internal.observe.Observers;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.IdentityHashMap;
import java.util.Objects;

/**
 * Publishes every pool as {@code rsrc.pool.*} meters, tagged with {@code pool} and {@code kind},
 * and follows pools as they open, are renamed and close. Safe from any thread.
 *
 * <pre>{@code
 * new RsrcMetrics().bindTo(registry);
 * }</pre>
 *
 * <p>Pools of one name and kind share their meters. Beyond a limit on names, further pools share
 * the name {@code (other)}. The names of resources never become tags. Meters are computed when the
 * registry reads them, so they add nothing to an allocation.
 */
public final class RsrcMetrics implements MeterBinder, AutoCloseable {
  private static final int DEFAULT_MAX_NAMES = 100;

  private final Tags tags;
  private final int maxNames;
  private final IdentityHashMap<MeterRegistry, Binding> bindings = new IdentityHashMap<>();
  private boolean closed;

  /** Creates one that shows up to 100 pool names at a time. */
  public RsrcMetrics() {
    this(Tags.empty());
  }

  /** Creates one that shows up to 100 pool names at a time, and adds tags to each meter. */
  public RsrcMetrics(Iterable<Tag> tags) {
    this(tags, DEFAULT_MAX_NAMES);
  }

  /**
   * Creates one with its own limit.
   *
   * @param tags added to each meter
   * @param maxNames how many pairs of pool name and kind have meters of their own at a time
   * @throws IllegalArgumentException if the limit is negative, or a tag is {@code pool} or {@code
   *     kind}
   */
  public RsrcMetrics(Iterable<Tag> tags, int maxNames) {
    if (maxNames < 0) {
      throw new IllegalArgumentException("maxNames must not be negative, but is " + maxNames);
    }
    this.tags = Tags.of(Objects.requireNonNull(tags, "tags"));
    this.maxNames = maxNames;
    for (Tag tag : this.tags) {
      if (tag.getKey().equals(Binding.POOL_TAG) || tag.getKey().equals(Binding.KIND_TAG)) {
        throw new IllegalArgumentException("The tag \"" + tag.getKey() + "\" is set by rsrc");
      }
    }
  }

  /**
   * Registers the meters of the pools that are open, and keeps them up to date until {@link
   * #close()}. The registry stays reachable until then. A second call for it does nothing.
   *
   * @throws IllegalStateException if this binder is closed
   */
  @Override
  public synchronized void bindTo(MeterRegistry registry) {
    Objects.requireNonNull(registry, "registry");
    if (closed) {
      throw new IllegalStateException("This RsrcMetrics is closed. Create another.");
    }
    Binding binding = new Binding(registry, tags, maxNames);
    if (bindings.putIfAbsent(registry, binding) == null) {
      Observers.add(binding);
    }
  }

  /** Stops following pools, and removes its meters from each registry. */
  @Override
  public synchronized void close() {
    closed = true;
    for (Binding binding : bindings.values()) {
      Observers.remove(binding);
      binding.end();
    }
    bindings.clear();
  }
}
