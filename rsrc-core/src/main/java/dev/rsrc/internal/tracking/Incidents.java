package dev.rsrc.internal.tracking;

import dev.rsrc.MisuseException;
import dev.rsrc.MisuseException.Kind;
import dev.rsrc.PoolExhaustedException;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.internal.jfr.Flight;
import dev.rsrc.internal.observe.PoolObserver.Notice;
import dev.rsrc.internal.report.Messages;
import dev.rsrc.internal.tracking.Outcome.Refusal;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Counts and tells what went wrong: to the recorder, observers and the caller. Holds no lock. */
public final class Incidents {
  private final Tracker<?> tracker;
  private final LargestHolders largestHolders;

  Incidents(Tracker<?> tracker) {
    this.tracker = tracker;
    this.largestHolders = new LargestHolders(tracker);
  }

  /** Reports misuse to the pool's handler, or throws it. */
  public void misuse(TrackedPool<?> pool, Kind kind, String name, String message) {
    MisuseException misuse = record(pool, kind, name, message);
    if (!handle(pool, misuse)) {
      throw misuse;
    }
  }

  /** Reports misuse by a call that has no value to return. The caller throws it in any case. */
  public MisuseException failedAccess(TrackedPool<?> pool, Kind kind, String name, String message) {
    if (Census.isPrinting()) {
      // The owner freed it while onPrint was looking, which is nobody's mistake.
      return new MisuseException(kind, message);
    }
    MisuseException misuse = record(pool, kind, name, message);
    handle(pool, misuse);
    return misuse;
  }

  /** Reports each damage. Without a handler, throws the first with the others suppressed. */
  public void reportDamage(TrackedPool<?> pool, List<Engine.Damage> found) {
    MisuseException unhandled = null;
    for (Engine.Damage damage : found) {
      String message =
          Messages.damage(
              pool.name(), damage.kind(), damage.owner(), damage.size(), damage.offset());
      MisuseException misuse = record(pool, damage.kind(), damage.owner(), message);
      if (unhandled != null) {
        unhandled.addSuppressed(misuse);
      } else if (!handle(pool, misuse)) {
        unhandled = misuse;
      }
    }
    if (unhandled != null) {
      throw unhandled;
    }
  }

  MisuseException record(TrackedPool<?> pool, Kind kind, String name, String message) {
    tracker.meter.misuses.incrementAndGet();
    pool.count(Meter.Incident.MISUSE);
    Flight.misuse(tracker.root, kind, pool.qualify(name), message);
    tracker.registration.notice(Notice.MISUSE, () -> message);
    return new MisuseException(kind, message);
  }

  /** Gives it to the pool's handler, and returns whether there is one. */
  static boolean handle(TrackedPool<?> pool, MisuseException misuse) {
    Consumer<? super MisuseException> handler = pool.callbacks().onMisuse();
    if (handler != null) {
      handler.accept(misuse);
    }
    return handler != null;
  }

  /** Reports a failed request, and throws unless the caller makes do with null. */
  void refuse(Request request, Refusal refusal, boolean orNull) {
    Supplier<String> message = noteRefusal(request, refusal);
    if (Admission.isFatal(refusal, request)) {
      OutOfMemoryError error = new OutOfMemoryError(message.get());
      error.initCause(refusal.cause());
      throw error;
    }
    if (!orNull) {
      PoolExhaustedException exhausted =
          new PoolExhaustedException(refusal.reason(), message.get());
      exhausted.initCause(refusal.cause());
      throw exhausted;
    }
  }

  Supplier<String> noteRefusal(Request request, Refusal refusal) {
    boolean atLimit = refusal.reason() == Reason.LIMIT;
    (atLimit ? tracker.meter.refusals : tracker.meter.outOfMemory).incrementAndGet();
    request.pool.count(atLimit ? Meter.Incident.REFUSAL : Meter.Incident.OUT_OF_MEMORY);
    Messages.Refused refused =
        new Messages.Refused(
            request.pool.qualify(request.name),
            request.size,
            refusal.reason(),
            refusal.setting(),
            refusal.limit());
    Flight.refused(tracker.root, refused, largestHolders);
    Supplier<String> message = () -> Messages.refusal(tracker.root, refused, largestHolders.get());
    tracker.registration.notice(atLimit ? Notice.LIMIT_REACHED : Notice.OUT_OF_MEMORY, message);
    return message;
  }
}
