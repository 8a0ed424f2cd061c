package dev.rsrc.internal.tracking;

import dev.rsrc.Pool;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Puts a young pool into states that otherwise take thousands of operations to reach, or that the
 * library rations. It is in the core's package to get at them, so it needs the class path.
 */
public final class Levers {
  private static final VarHandle BIAS;
  private static final VarHandle STREAK_FOR_BIAS;
  private static final AtomicLong PAID_UNTIL;

  static {
    try {
      MethodHandles.Lookup own = MethodHandles.lookup();
      MethodHandles.Lookup lock = MethodHandles.privateLookupIn(StripeLock.class, own);
      BIAS = lock.findVarHandle(StripeLock.class, "bias", Pass.class);
      STREAK_FOR_BIAS = lock.findVarHandle(StripeLock.class, "streakForBias", int.class);
      PAID_UNTIL =
          (AtomicLong)
              MethodHandles.privateLookupIn(Handshake.class, own)
                  .findStaticVarHandle(Handshake.class, "PAID_UNTIL", AtomicLong.class)
                  .get();
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  /** A stripe's lock with nothing behind it, which is biased to the first thread that enters. */
  public static final class BareLock extends StripeLock {
    /** Creates it open. */
    public BareLock() {
      super(true);
      reopen();
    }

    /** Whether the current thread has the bias. */
    public boolean isMine() {
      return Levers.isMine(this);
    }

    @Override
    boolean awaitReopening() {
      return true;
    }

    @Override
    void crowdedBy(long otherThread) {}
  }

  private Levers() {}

  /** Gives the pool all its stripes, as collisions between threads would. */
  public static void spread(Pool<?> pool) {
    Stripes stripes = stripesOf(pool);
    stripes.spreadOut(stripes.home(), 0);
  }

  /** Has the next thread that enters the pool's stripe be given a bias. */
  public static void biasAtNextEntry(Pool<?> pool) {
    refundHandshakes();
    STREAK_FOR_BIAS.set((StripeLock) stripesOf(pool).home(), 0);
  }

  /** Whether the current thread's stripe is biased to it. */
  public static boolean isBiasedToMe(Pool<?> pool) {
    return isMine(stripesOf(pool).home());
  }

  /** Forgets the revocations so far, which would soon stop new biases from being granted. */
  public static void refundHandshakes() {
    PAID_UNTIL.set(System.nanoTime());
  }

  private static boolean isMine(StripeLock lock) {
    Pass bias = (Pass) BIAS.getVolatile(lock);
    return bias.refersTo(Thread.currentThread());
  }

  private static Stripes stripesOf(Pool<?> pool) {
    return ((TrackedPool<?>) pool).tracker.stripes;
  }
}
