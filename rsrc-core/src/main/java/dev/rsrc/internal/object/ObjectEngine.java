package dev.rsrc.internal.object;

import dev.rsrc.Lease;
import dev.rsrc.internal.report.Log;
import dev.rsrc.internal.report.Text;
import dev.rsrc.internal.tracking.Chore;
import dev.rsrc.internal.tracking.Clock;
import dev.rsrc.internal.tracking.Engine;
import dev.rsrc.internal.tracking.Invariant;
import dev.rsrc.internal.tracking.Ledger;
import dev.rsrc.internal.tracking.Outcome;
import dev.rsrc.internal.tracking.Outcome.Refusal;
import dev.rsrc.internal.tracking.Request;
import dev.rsrc.internal.tracking.Stripe;
import dev.rsrc.internal.tracking.Tracker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Each object is live in a record, cached in a stripe, or in the reserve. Those that are being
 * created or destroyed count against max too, so no more than max ever exist.
 */
final class ObjectEngine<T> extends Engine<Lease<T>> {
  private static final long LONGEST_CHECK_MILLIS = 30_000;

  private final Supplier<? extends T> factory;
  private final int initial;
  private final int increment;
  private final int maxIdle;
  private final long idleMillis;
  private final @Nullable Predicate<? super T> validator;
  private final @Nullable Consumer<? super T> destroyer;

  /** The most recently used come last, and are taken first. */
  @SuppressWarnings("JdkObsolete") // An ArrayDeque loses its contents if it cannot grow.
  private final Deque<Idle> reserve = new LinkedList<>();

  private long existing;
  private long onOrder;

  /** Of those on order, the ones that no request is waiting for. */
  private long extrasOnOrder;

  private long dying;
  private @Nullable Chore expiry;

  private record Idle(Object object, int since) {}

  ObjectEngine(Tracker<Lease<T>> tracker, ObjectSettings<T> settings) {
    super(tracker);
    factory = settings.factory;
    initial = settings.initial;
    increment = settings.increment;
    maxIdle = settings.maxIdle;
    validator = settings.validator;
    destroyer = settings.destroyer;
    Duration timeout = settings.idleTimeout;
    idleMillis = timeout == null ? 0 : Math.max(1, Clock.nanosOf(timeout) / 1_000_000);
  }

  /** Gives the pool its first objects, before anyone else knows of it. */
  void fill() {
    if (initial > 0) {
      tracker.fillFrom(new Batch(initial));
    }
    if (idleMillis > 0) {
      long period = Math.min(Math.max(1, idleMillis / 4), LONGEST_CHECK_MILLIS);
      expiry = Chore.every(Duration.ofMillis(period), this::expire);
    }
  }

  static <T> ObjectLease<T> lease(ObjectStripe stripe, int slot, long id, String name) {
    T object = ObjectEngine.<T>typed(stripe.objectAt(slot));
    return new ObjectLease<>(stripe, slot, id, name, object);
  }

  @Override
  public ObjectLease<T> handle(Stripe stripe, int slot, long id, String name, int size) {
    return lease((ObjectStripe) stripe, slot, id, name);
  }

  @Override
  protected String kind() {
    return "object";
  }

  @Override
  protected Stripe newStripe() {
    return new ObjectStripe(tracker, idleMillis > 0);
  }

  @Override
  protected Outcome take(Request request) {
    ObjectStripe home = (ObjectStripe) request.home();
    if (request.isFresh()) {
      // It takes what was made for it, which needs no validation, although others may be cached.
      home.reserveRecord();
      Idle made = reserve.removeLast();
      try {
        recall();
      } finally {
        reserve.addLast(made);
      }
    }
    int slot = home.takeCached(tracker.stripes.all());
    if (slot == Ledger.NONE) {
      if (reserve.isEmpty()) {
        return grow(request);
      }
      slot = home.newRecord();
      home.put(slot, reserve.removeLast().object);
    }
    return request.grant(home, slot);
  }

  @Override
  protected void giveBack(Stripe stripe, int slot, boolean reusable) {
    Object object = ((ObjectStripe) stripe).remove(slot);
    stripe.recycle(slot);
    long before = existing;
    try {
      if (reusable && !hasSurplus()) {
        reserve.addLast(new Idle(object, Clock.now()));
      } else {
        destroy(List.of(object));
        recall();
      }
    } catch (OutOfMemoryError e) {
      // Freeing is what one does about a full heap, so it must work. The collector gets the object.
      existing = before - 1;
    }
  }

  @Override
  protected void recall() {
    for (Stripe each : tracker.stripes.all()) {
      ObjectStripe stripe = (ObjectStripe) each;
      stripe.drain(
          slot -> {
            reserve.addFirst(new Idle(stripe.objectAt(slot), stripe.idleSince(slot)));
            stripe.remove(slot);
          });
    }
  }

  @Override
  protected void shed() {
    if (tracker.isClosed() && expiry != null) {
      expiry.close();
      expiry = null;
    }
    if (hasSurplus()) {
      recall();
      long surplus = tracker.isClosed() ? existing : idle() - maxIdle;
      long aboveMax = tracker.max() > 0 ? existing - tracker.max() : 0;
      dropOldest(Math.max(surplus, aboveMax));
    }
  }

  @Override
  protected long trim() {
    tracker.stripes.all().stream().filter(s -> s.active() == 0).forEach(Stripe::forgetRecords);
    return dropOldest(existing);
  }

  @Override
  protected void verify(List<Damage> found) {
    long[] cached = {0};
    for (Stripe stripe : tracker.stripes.all()) {
      ((ObjectStripe) stripe).verifyCached(slot -> cached[0]++);
    }
    Invariant.equal("idle objects", cached[0] + reserve.size(), idle());
    Invariant.check(idle() <= maxIdle, "no more than maxIdle are idle");
  }

  @Override
  protected long free(long active) {
    return existing - active;
  }

  @Override
  protected long largestFreeBlock(long active) {
    return 0;
  }

  // Only a free that sees the whole pool can tell whether it is one too many.
  @Override
  protected boolean needsPoolLock() {
    return existing > maxIdle;
  }

  @Override
  protected boolean prepares() {
    return validator != null;
  }

  @Override
  protected boolean prepare(Lease<T> lease, boolean fresh, Consumer<Damage> found) {
    return fresh || validator == null || validator.test(lease.get());
  }

  private Outcome grow(Request request) {
    long max = tracker.max() > 0 ? tracker.max() : Long.MAX_VALUE;
    long ceiling = increment == 0 ? Math.min(initial, max) : max;
    long room = ceiling - existing - onOrder - dying;
    if (room > 0) {
      long keepable = Math.max(1, maxIdle + 1L - extrasOnOrder);
      return new Batch((int) Math.min(Math.min(Math.max(1, increment), keepable), room));
    }
    if (extrasOnOrder + dying > 0 && request.isPatient()) {
      return Outcome.Signal.PENDING;
    }
    return ceiling == max ? Refusal.atMax(max) : Refusal.FULL;
  }

  private long idle() {
    return existing - tracker.stripes.active();
  }

  private boolean hasSurplus() {
    return tracker.isClosed()
        || (tracker.max() > 0 && existing > tracker.max())
        || (existing > maxIdle && idle() > maxIdle);
  }

  private long dropOldest(long most) {
    List<Object> dropped = new ArrayList<>((int) Math.max(0, Math.min(most, reserve.size())));
    while (dropped.size() < most && !reserve.isEmpty()) {
      dropped.add(reserve.removeFirst().object);
    }
    destroy(dropped);
    return dropped.size();
  }

  private @Nullable Runnable expire() {
    Runnable destruction;
    tracker.lock.acquireAsObserver();
    try {
      recall();
      int now = Clock.now();
      // One tick more, since the clock may have been almost a tick behind when it went idle.
      Predicate<Idle> expired = idle -> Clock.millisBetween(idle.since + 1, now) >= idleMillis;
      List<Object> dropped = reserve.stream().filter(expired).map(Idle::object).toList();
      reserve.removeIf(expired);
      destroy(dropped);
    } finally {
      destruction = tracker.lock.releaseLeavingDeferred();
    }
    return destruction;
  }

  private void destroy(List<Object> objects) {
    if (objects.isEmpty()) {
      return;
    }
    existing -= objects.size();
    noteChange(-objects.size());
    Consumer<? super T> action = destroyer;
    if (action != null) {
      tracker.lock.defer(() -> objects.forEach(object -> destroyNow(action, object)));
      dying += objects.size();
    }
  }

  private void destroyNow(Consumer<? super T> action, Object object) {
    try {
      action.accept(ObjectEngine.<T>typed(object));
    } catch (Throwable e) {
      Log.warn("The destroyer of pool " + Text.quote(tracker.root.name()) + " failed.", e);
    }
    tracker.lock.acquireAsObserver();
    try {
      dying--;
      tracker.admission.roomMade();
    } finally {
      tracker.lock.release();
    }
  }

  // In a pool that keeps nothing, that would only repeat each allocation and free.
  private void noteChange(int change) {
    if (maxIdle > 0) {
      tracker.noteHoldings("objects", existing - change, existing);
    }
  }

  // Only the factory's objects are ever stored.
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private static <T> T typed(Object object) {
    return (T) object;
  }

  private final class Batch implements Outcome.Order {
    private final int count;
    private final List<Idle> made = new ArrayList<>();

    Batch(int count) {
      this.count = count;
    }

    @Override
    public String amount() {
      return count + " objects";
    }

    @Override
    public void begin() {
      onOrder += count;
      extrasOnOrder += count - 1;
    }

    @Override
    public @Nullable Refusal fetch() {
      while (made.size() < count) {
        T object =
            Objects.requireNonNull(
                factory.get(),
                () -> "The factory of pool " + Text.quote(tracker.root.name()) + " returned null.");
        made.add(new Idle(object, Clock.now()));
      }
      return null;
    }

    @Override
    public void finish() {
      onOrder -= count;
      extrasOnOrder -= count - 1;
      for (Idle idle : made) {
        reserve.addLast(idle);
        existing++;
      }
      if (!made.isEmpty()) {
        noteChange(made.size());
      }
    }
  }
}
