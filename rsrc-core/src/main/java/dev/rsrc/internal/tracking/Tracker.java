package dev.rsrc.internal.tracking;

import dev.rsrc.Holder;
import dev.rsrc.MisuseException.Kind;
import dev.rsrc.Resource;
import dev.rsrc.internal.jfr.Flight;
import dev.rsrc.internal.report.Messages;
import dev.rsrc.internal.report.Text;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * The parts of one pool, with its limits and its life from open to close. The regions of one tree
 * share a tracker.
 *
 * @param <R> what the pool hands out
 */
public final class Tracker<R extends Resource> {
  public final TrackedPool<R> root;
  public final Engine<R> engine;
  public final Stripes stripes;
  public final PoolLock lock;
  public final Admission admission;
  public final Allocations<R> allocations;
  public final Releases<R> releases;
  public final Incidents incidents;

  /** The ids of the blocks that other pools have as their chunks. */
  public final Set<Long> loans = ConcurrentHashMap.newKeySet();

  final Meter meter;
  final StackSampler sampler;
  final Registration registration;

  final boolean unsynchronized;

  private volatile long max;
  private volatile long maxBytes;
  private volatile boolean closed;
  // Set under the pool lock. An operation that races with a change may take either route.
  private boolean allocatesPlainly;
  private boolean freesPlainly;
  private boolean childrenHaveHelpers;

  // A class that first meets a full heap while it is initialised stays unusable for good.
  static {
    try {
      for (Class<?> needed :
          List.of(
              SlowPath.class, Outcome.Refusal.class, Census.class, Messages.class, Text.class)) {
        MethodHandles.lookup().ensureInitialized(needed);
      }
    } catch (IllegalAccessException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  Tracker(TrackedPool<R> root, PoolSettings<?> settings, Function<Tracker<R>, Engine<R>> engines) {
    this.root = root;
    max = settings.max;
    maxBytes = settings.maxBytes;
    unsynchronized = settings.unsynchronized;
    lock = new PoolLock(this, settings.lock);
    admission = new Admission(this);
    allocations = new Allocations<>(this);
    releases = new Releases<>(this);
    incidents = new Incidents(this);
    meter = new Meter(this);
    sampler = new StackSampler(this);
    registration = new Registration(this);
    engine = engines.apply(this);
    stripes = new Stripes(this, engine.newStripe());
  }

  public long max() {
    return max;
  }

  public long maxBytes() {
    return maxBytes;
  }

  public boolean isClosed() {
    return closed;
  }

  /** Whether an allocation is done once its record is live and announced. */
  public boolean allocatesPlainly() {
    return allocatesPlainly;
  }

  /** Whether a free is done once its record has ended and that is announced. */
  boolean freesPlainly() {
    return freesPlainly;
  }

  /** Whether records may end in bulk, since neither a helper nor a recording wants to know. */
  public boolean freesSilently() {
    return freesPlainly && !Flight.recordsFrees();
  }

  /** Fills the pool and makes it known. If filling fails, what was fetched is given back. */
  public void open(Runnable fill) {
    try {
      fill.run();
    } catch (Throwable e) {
      shutDown();
      throw e;
    }
    chooseRoutes(root);
    registration.open();
  }

  /** Runs an order that no request waits for, while the pool is being built. */
  public void fillFrom(Outcome outcome) {
    if (!(outcome instanceof Outcome.Order order)) {
      throw new IllegalArgumentException(Messages.cannotFill(root.name()));
    }
    Outcome.Refusal refusal;
    lock.acquireAsObserver();
    try {
      order.begin();
    } finally {
      lock.release();
    }
    try {
      refusal = order.fetch();
    } catch (OutOfMemoryError e) {
      OutOfMemoryError named =
          new OutOfMemoryError(Messages.noMemoryToFill(root.name(), order.amount()));
      named.initCause(e);
      throw named;
    } finally {
      lock.acquireAsObserver();
      try {
        order.finish();
      } finally {
        lock.release();
      }
    }
    if (refusal != null && refusal.cause() instanceof RuntimeException cause) {
      throw cause;
    }
  }

  /** Closes the pool, and reports what is still live. */
  public void close() {
    if (!shutDown()) {
      return;
    }
    List<Holder> left = Census.holders(root);
    registration.close(left);
    if (!left.isEmpty() && !root.endsItsResources()) {
      incidents.misuse(root, Kind.LEAK, left.get(0).name(), Messages.leak(root.name(), left));
    }
  }

  /** Changes max or maxBytes, and returns the previous value. */
  public long swapLimit(boolean ofBytes, long limit) {
    String setting = ofBytes ? "maxBytes" : "max";
    PoolSettings.requireNotNegative(setting, limit);
    long previous;
    lock.acquireAsObserver();
    try {
      engine.recall();
      previous = ofBytes ? maxBytes : max;
      if (ofBytes) {
        maxBytes = limit;
      } else {
        max = limit;
      }
      admission.roomMade();
    } finally {
      lock.release();
    }
    Flight.changed(root, "limit", setting, previous, limit);
    registration.settingChanged(setting, previous, limit);
    return previous;
  }

  /** Under the pool lock: has an event say that the engine's holdings changed. */
  public void noteHoldings(String unit, long from, long to) {
    if (Flight.isArmed()) {
      lock.defer(() -> Flight.changed(root, to > from ? "grew" : "trimmed", unit, from, to));
    }
  }

  long trim() {
    lock.acquireAsObserver();
    try {
      engine.recall();
      long trimmed = engine.trim();
      admission.roomMade();
      return trimmed;
    } finally {
      lock.release();
    }
  }

  void verify(TrackedPool<R> asked) {
    List<Engine.Damage> found = new ArrayList<>();
    lock.acquireAsObserver();
    try {
      stripes.all().forEach(Stripe::verifyCounts);
      engine.verify(found);
    } finally {
      lock.release();
    }
    incidents.reportDamage(asked, found);
  }

  int sampleStacks(int oneIn) {
    PoolSettings.requireNotNegative("oneIn", oneIn);
    int previous;
    lock.acquireAsObserver();
    try {
      previous = sampler.oneIn();
      sampler.setOneIn(oneIn);
    } finally {
      lock.release();
    }
    chooseRoutes(root);
    registration.settingChanged("stackSampling", previous, oneIn);
    return previous;
  }

  /** Decides whether the fast paths will do, after the helpers of this pool or region changed. */
  void chooseRoutes(TrackedPool<R> changed) {
    lock.acquireAsObserver();
    try {
      Callbacks<R> set = changed.callbacks();
      childrenHaveHelpers |=
          changed != root
              && (set.onAllocate() != null || set.onFree() != null || set.onPrint() != null);
      Callbacks<R> own = root.callbacks();
      allocatesPlainly =
          !childrenHaveHelpers
              && own.onAllocate() == null
              && sampler.oneIn() == 0
              && !engine.prepares();
      freesPlainly = !childrenHaveHelpers && own.onFree() == null && !engine.retires();
    } finally {
      lock.release();
    }
  }

  boolean childrenHaveHelpers() {
    return lock.glance(() -> childrenHaveHelpers);
  }

  /** The last thing that each holder of the pool lock does. */
  void settle() {
    admission.serveLine();
    engine.shed();
  }

  boolean needsPoolLock() {
    return closed
        || admission.needsPoolLock()
        || (max > 0 && stripes.active() > max)
        || engine.needsPoolLock();
  }

  @SuppressWarnings("unchecked") // The engine made the handle.
  R resourceOf(Handle handle) {
    return (R) handle;
  }

  @SuppressWarnings("unchecked") // The fronts of one tracker hand out one type.
  TrackedPool<R> frontOf(Handle handle) {
    return (TrackedPool<R>) handle.front();
  }

  private boolean shutDown() {
    lock.acquireAsObserver();
    try {
      if (closed) {
        return false;
      }
      closed = true;
      admission.dismissClosed();
      sampler.stopWatching();
      engine.recall();
      return true;
    } finally {
      lock.release();
    }
  }
}
