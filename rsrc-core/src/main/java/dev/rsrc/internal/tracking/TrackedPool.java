package dev.rsrc.internal.tracking;

import dev.rsrc.Holder;
import dev.rsrc.MisuseException;
import dev.rsrc.MisuseException.Kind;
import dev.rsrc.OutOfMemoryHandler;
import dev.rsrc.Pool;
import dev.rsrc.PoolStats;
import dev.rsrc.Resource;
import dev.rsrc.ResourceInfo;
import dev.rsrc.internal.observe.Listing;
import dev.rsrc.internal.report.Messages;
import dev.rsrc.internal.report.Printer;
import dev.rsrc.internal.report.Text;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Pool} interface on top of a {@link Tracker}, for every kind. It is small, since a
 * region makes one for each child.
 *
 * @param <R> what it hands out
 */
public abstract class TrackedPool<R extends Resource> implements Pool<R> {
  private static final AtomicLong IDS = new AtomicLong();

  public final Tracker<R> tracker;

  /** The tracker's, one load nearer. */
  protected final Stripes stripes;

  private final @Nullable TrackedPool<R> parent;
  private final String firstName;

  // A child leaves these unset until they are needed, so that making one costs no fence.
  private volatile @Nullable String laterName;
  private volatile @Nullable Callbacks<R> callbacks;
  private volatile long id;

  /** Makes a root. */
  protected TrackedPool(PoolSettings<?> settings, Function<Tracker<R>, Engine<R>> engines) {
    parent = null;
    firstName = settings.name;
    callbacks = new Callbacks<>();
    id = IDS.incrementAndGet();
    tracker = new Tracker<>(this, settings, engines);
    stripes = tracker.stripes;
  }

  /** Makes a child. */
  protected TrackedPool(TrackedPool<R> parent, String name) {
    this.parent = parent;
    firstName = name;
    tracker = parent.tracker;
    stripes = parent.stripes;
  }

  @Override
  public final long id() {
    return id != 0 ? id : tracker.lock.glance(() -> id = id != 0 ? id : IDS.incrementAndGet());
  }

  @Override
  public String name() {
    String later = laterName;
    return later != null ? later : firstName;
  }

  @Override
  public void rename(String name) {
    Objects.requireNonNull(name, "name");
    String previous = name();
    laterName = name;
    if (parent == null) {
      tracker.registration.renamed(previous, name);
    }
  }

  @Override
  public PoolStats stats() {
    return tracker.meter.stats();
  }

  @Override
  public void setMax(long resources) {
    tracker.swapLimit(false, resources);
  }

  @Override
  public final List<Holder> holders() {
    return Census.holders(this);
  }

  @Override
  public final List<ResourceInfo> resources(String namePart, int limit) {
    return Census.list(this, namePart, any -> true, limit, false).rows().stream()
        .map(Listing.Row::info)
        .toList();
  }

  @Override
  public final String printShort() {
    return Printer.summary(
        Printer.title(name(), tracker.engine.kind(), tracker.engine.blockSize()), stats());
  }

  @Override
  public final String printLong() {
    Listing listing = Census.list(this, "", any -> true, Printer.MAX_RESOURCES, true);
    Listing sampled =
        Census.list(this, "", tracker.sampler::hasSampled, Printer.MAX_RESOURCES, false);
    String title = Printer.title(name(), tracker.engine.kind(), tracker.engine.blockSize());
    return Printer.details(title, stats(), holders(), sampled, listing);
  }

  @Override
  public final boolean owns(Resource resource) {
    return isOrigin(resource) && resource.isLive();
  }

  @Override
  public final void free(R resource) {
    if (isOrigin(resource)) {
      resource.close();
    } else {
      tracker.incidents.misuse(this, Kind.WRONG_POOL, resource.name(), wrongPool(resource));
    }
  }

  @Override
  public final void onAllocate(@Nullable Consumer<? super R> helper) {
    change(own -> own.onAllocate = helper);
  }

  @Override
  public final void onFree(@Nullable Consumer<? super R> helper) {
    change(own -> own.onFree = helper);
  }

  @Override
  public final void onPrint(@Nullable Function<? super R, String> helper) {
    change(own -> own.onPrint = helper);
  }

  @Override
  public final void onOutOfMemory(@Nullable OutOfMemoryHandler handler) {
    change(own -> own.onOutOfMemory = handler);
  }

  @Override
  public final void onMisuse(@Nullable Consumer<? super MisuseException> handler) {
    change(own -> own.onMisuse = handler);
  }

  @Override
  public final long trim() {
    return tracker.trim();
  }

  @Override
  public final void verify() {
    tracker.verify(this);
  }

  @Override
  public void close() {
    tracker.close();
  }

  @Override
  public final String toString() {
    return tracker.engine.kind() + " pool " + Text.quote(name());
  }

  /** Whether it takes no more requests. Exact under the pool lock. */
  protected boolean isClosed() {
    return tracker.isClosed();
  }

  /** The name of one of its resources as the root lists it. */
  protected String qualify(String name) {
    return name;
  }

  /** The name under which it lists a live record, or null if that is not among its own. */
  protected @Nullable String listedName(int slot, String name) {
    return name;
  }

  /** Whether closing it is how its resources are meant to end. */
  protected boolean endsItsResources() {
    return false;
  }

  /** Lets a child keep a count of its own. */
  protected void count(Meter.Incident incident) {}

  /** The helper that describes this one of its resources, if any. */
  protected @Nullable Function<? super R, String> printerOf(R resource) {
    return callbacks().onPrint();
  }

  /** Whether the resource came from here or from a child, live or not. */
  protected final boolean isOrigin(Resource resource) {
    Objects.requireNonNull(resource, "resource");
    TrackedPool<?> pool = resource instanceof Handle handle ? handle.front() : null;
    while (pool != null && pool != this) {
      pool = pool.parent;
    }
    return pool != null;
  }

  protected final String wrongPool(Resource resource) {
    return Messages.wrongPool(name(), resource.name(), resource.pool().name());
  }

  /** Allocates, waiting for as long as the time-out allows. A negative one does not wait. */
  protected final R allocateWithin(String name, int size, Duration timeout)
      throws InterruptedException {
    Objects.requireNonNull(name, "name");
    long nanos =
        Objects.requireNonNull(timeout, "timeout").isNegative() ? 0 : Clock.nanosOf(timeout);
    return tracker.allocations.allocate(this, name, size, nanos);
  }

  final boolean mayPrint() {
    return callbacks().onPrint() != null || tracker.childrenHaveHelpers();
  }

  /** Its own, or else those of the nearest ancestor that has some. */
  final Callbacks<R> callbacks() {
    TrackedPool<R> pool = this;
    Callbacks<R> found = callbacks;
    while (found == null) {
      pool = Objects.requireNonNull(pool.parent);
      found = pool.callbacks;
    }
    return found;
  }

  private void change(Consumer<Callbacks<R>> change) {
    change.accept(
        tracker.lock.glance(() -> callbacks = callbacks != null ? callbacks : callbacks().copy()));
    tracker.chooseRoutes(this);
  }
}
