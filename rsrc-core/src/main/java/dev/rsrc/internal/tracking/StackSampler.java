package dev.rsrc.internal.tracking;

import dev.rsrc.MisuseException;
import dev.rsrc.internal.jfr.OneIn;
import dev.rsrc.internal.report.Log;
import dev.rsrc.internal.report.Messages;
import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Remembers where some resources were allocated, and notices when the handle of one is dropped
 * while it is live. A free does nothing here: dead samples are swept out now and then.
 */
final class StackSampler {
  private static final int MAX_FRAMES = 64;
  private static final int SWEEP_SLACK = 256;
  private static final int LOGGED_IN_A_ROUND = 10;
  private static final Duration ROUND = Duration.ofMillis(250);

  private final Tracker<?> tracker;
  private final Map<Long, Sample> samples = new ConcurrentHashMap<>();
  private final ReferenceQueue<Handle> dropped = new ReferenceQueue<>();
  private volatile int oneIn;
  private volatile int sweepAt = SWEEP_SLACK;
  private @Nullable Chore watch;

  private static final class Sample extends PhantomReference<Handle> {
    final Throwable origin = new Throwable("Allocated here");
    final long id;
    volatile Place place;

    Sample(Handle handle, @Nullable ReferenceQueue<Handle> queue) {
      super(handle, queue);
      id = handle.id;
      place = new Place(handle.stripe, handle.slot);
    }

    boolean isLive() {
      Place seen = place;
      return seen.stripe.holds(seen.slot, id);
    }
  }

  private record Place(Stripe stripe, int slot) {}

  StackSampler(Tracker<?> tracker) {
    this.tracker = tracker;
  }

  int oneIn() {
    return oneIn;
  }

  /** Under the pool lock. */
  void setOneIn(int newOneIn) {
    oneIn = newOneIn;
    if (newOneIn > 0 && watch == null && !tracker.isClosed()) {
      watch = Chore.every(ROUND, this::collectLeaks);
    }
  }

  /** Under the pool lock. */
  void stopWatching() {
    if (watch != null) {
      watch.close();
    }
  }

  void consider(Handle handle) {
    int rate = oneIn;
    if (rate > 0 && OneIn.chooses(rate, handle.id)) {
      boolean canLeak = !handle.front().endsItsResources();
      samples.put(handle.id, new Sample(handle, canLeak ? dropped : null));
      if (samples.size() > sweepAt) {
        sweep();
      }
    }
  }

  void follow(Handle moved) {
    Sample sample = samples.isEmpty() ? null : samples.get(moved.id);
    if (sample != null) {
      sample.place = new Place(moved.stripe, moved.slot);
    }
  }

  boolean hasSampled(long id) {
    return !samples.isEmpty() && samples.containsKey(id);
  }

  List<StackTraceElement> stackOf(long id) {
    Sample sample = samples.get(id);
    return sample == null ? List.of() : callersFrames(sample);
  }

  private static List<StackTraceElement> callersFrames(Sample sample) {
    return Arrays.stream(sample.origin.getStackTrace())
        .dropWhile(frame -> frame.getClassName().startsWith("dev.rsrc.internal."))
        .limit(MAX_FRAMES)
        .toList();
  }

  private void sweep() {
    // A block that a resize is moving looks dead for a moment: while stacks are sampled, only
    // under the pool lock.
    List<Sample> dead = samples.values().stream().filter(sample -> !sample.isLive()).toList();
    tracker
        .lock
        .glance(() -> dead.stream().filter(sample -> !sample.isLive()).toList())
        .forEach(sample -> samples.remove(sample.id));
    sweepAt = 2 * samples.size() + SWEEP_SLACK;
  }

  private @Nullable Runnable collectLeaks() {
    List<Sample> leaks = new ArrayList<>();
    for (Object found = dropped.poll(); found != null; found = dropped.poll()) {
      Sample sample = (Sample) found;
      if (sample.isLive()) {
        leaks.add(sample);
      } else {
        samples.remove(sample.id);
      }
    }
    return leaks.isEmpty() ? null : () -> report(leaks);
  }

  private void report(List<Sample> leaks) {
    TrackedPool<?> pool = tracker.root;
    int reported = 0;
    for (Sample sample : leaks) {
      String name = sample.place.stripe.nameOr("", sample.place.slot, sample.id);
      String message = Messages.dropped(pool.name(), name, sample.id, callersFrames(sample));
      MisuseException leak =
          tracker.incidents.record(pool, MisuseException.Kind.LEAK, name, message);
      leak.initCause(sample.origin);
      if (++reported <= LOGGED_IN_A_ROUND) {
        Log.warn(message, sample.origin);
      }
      try {
        Incidents.handle(pool, leak);
      } catch (Throwable e) {
        Log.warn("A misuse handler failed on a leak.", e);
      }
    }
    if (reported > LOGGED_IN_A_ROUND) {
      Log.warn(Messages.moreDropped(pool.name(), reported - LOGGED_IN_A_ROUND), null);
    }
  }
}
