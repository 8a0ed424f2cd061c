package dev.rsrc.internal.tracking;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Lets one thread at a time into a stripe, for a few nanoseconds of work that never blocks and runs
 * no user code. See "The fast path" in docs/internals.md.
 *
 * <p>Everyone takes the shared pass with a compare-and-set, except a thread that has had the stripe
 * to itself for a while: it is given a bias. The owner marks its bias held and then checks that it
 * is still the stripe's; anyone else withdraws the bias and then checks that it is not held. The
 * {@link Handshake} between those two steps makes at least one of them see the other.
 */
abstract class StripeLock extends Padding {
  private static final int FIRST_STREAK = 1 << 5;
  private static final int LONGEST_STREAK = 1 << 18;
  private static final int CROWD = 16;
  private static final int SPINS = 6;
  private static final int YIELDS = 32;

  private final Pass shared = new Pass(null, Pass.SHUT);

  /** The shared pass, which refers to no thread, stands for no bias. */
  private volatile Pass bias = shared;

  private Pass biasWhileShut = shared;
  private long lastThread;
  private int streak;
  private int streakForBias;

  /** A racy count that only serves as a hint. */
  private int collisions;

  StripeLock(boolean biasAtOnce) {
    streakForBias = biasAtOnce ? 0 : FIRST_STREAK;
  }

  /** Waits until the holder of the pool lock is done. Returns false if the stripe stays shut. */
  abstract boolean awaitReopening();

  /** Says that the current thread keeps running into this other one here. No lock is held. */
  abstract void crowdedBy(long otherThread);

  /** Enters, or returns null if the stripe is shut and the caller needs the pool lock. */
  public final @Nullable Pass enter() {
    Pass pass = bias;
    if (pass.refersTo(Thread.currentThread())) {
      pass.holdAsOwner();
      if (bias == pass) {
        return pass;
      }
      pass.exit();
    }
    return SlowPath.enterShared(this);
  }

  /** Keeps everyone out until {@link #reopen}. Only for the holder of the pool lock. */
  final void shut() {
    for (int attempt = 0; !shared.tryClose(Pass.SHUT); attempt++) {
      backOff(attempt);
    }
    biasWhileShut = bias.refersTo(Thread.currentThread()) ? bias : shared;
    revokeBias();
  }

  final void reopen() {
    if (biasWhileShut.refersTo(Thread.currentThread())) {
      bias = biasWhileShut;
    }
    biasWhileShut = shared;
    shared.exit();
  }

  final @Nullable Pass enterShared() {
    if ((collisions >= CROWD || !shared.tryClose(Pass.HELD)) && !awaitShared()) {
      return null;
    }
    if (bias != shared) {
      collisions += CROWD / 4;
      revokeBias();
    }
    long thread = Stripes.currentThreadId();
    if (thread != lastThread) {
      lastThread = thread;
      streak = 0;
    }
    if (++streak > streakForBias) {
      grantBias();
    }
    return shared;
  }

  private boolean awaitShared() {
    if (collisions >= CROWD) {
      collisions = 0;
      crowdedBy(lastThread);
    }
    for (int attempt = 0; ; attempt++) {
      long state = shared.state();
      if (state == Pass.OPEN && shared.tryClose(Pass.HELD)) {
        collisions += attempt > 0 ? 1 : 0;
        return true;
      }
      if (state != Pass.SHUT) {
        backOff(attempt);
      } else if (awaitReopening()) {
        attempt = -1;
      } else {
        return false;
      }
    }
  }

  private void grantBias() {
    streak = 0;
    try {
      if (Handshake.canRevoke(Thread.currentThread())) {
        bias = new Pass(Thread.currentThread(), Pass.OPEN);
        return;
      }
    } catch (VirtualMachineError e) {
      // A bias only saves time. The caller holds the shared pass, and must get to release it.
      bias = shared;
    }
    streakForBias = Math.max(streakForBias, FIRST_STREAK);
  }

  /** The caller has closed the shared pass. If this throws, the stripe is open and as it was. */
  private void revokeBias() {
    Pass revoked = bias;
    if (revoked == shared) {
      return;
    }
    bias = shared;
    Thread owner = revoked.get();
    if (owner == null || revoked.refersTo(Thread.currentThread())) {
      return;
    }
    try {
      Handshake.with(owner);
      for (int attempt = 0; revoked.state() == Pass.HELD; attempt++) {
        backOff(attempt);
      }
    } catch (RuntimeException | Error e) {
      bias = revoked;
      shared.exit();
      throw e;
    }
    streak = 0;
    streakForBias = Math.min(Math.max(2 * streakForBias, FIRST_STREAK), LONGEST_STREAK);
  }

  // Growing pauses let the holder do a run of operations while the cache lines are its own.
  @SuppressWarnings("ThreadPriorityCheck")
  private static void backOff(int attempt) {
    if (attempt < SPINS) {
      for (int spin = 16 << attempt; spin > 0; spin--) {
        Thread.onSpinWait();
      }
    } else if (attempt < SPINS + YIELDS) {
      Thread.yield();
    } else {
      LockSupport.parkNanos(50_000);
    }
  }
}
