package dev.rsrc.internal.tracking;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * The right to be inside a stripe: either the shared one, which any thread takes with a
 * compare-and-set, or a bias, which refers to the one thread that may take it with a plain store.
 */
@SuppressWarnings("unused")
public final class Pass extends WeakReference<Thread> {
  static final long OPEN = 0;
  static final long HELD = 1;
  static final long SHUT = 2;

  private static final VarHandle STATE;

  static {
    try {
      STATE = MethodHandles.lookup().findVarHandle(Pass.class, "state", long.class);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  // Fields of one size stay in order, which keeps the state on a cache line of its own.
  private long before1;
  private long before2;
  private long before3;
  private long before4;
  private volatile long state;
  private long after1;
  private long after2;
  private long after3;
  private long after4;
  private long after5;
  private long after6;
  private long after7;

  Pass(@Nullable Thread owner, long state) {
    super(owner);
    this.state = state;
  }

  /** Leaves the stripe. What was written inside happens-before the next entry. */
  public void exit() {
    STATE.setRelease(this, OPEN);
  }

  void holdAsOwner() {
    STATE.setOpaque(this, HELD);
  }

  boolean tryClose(long heldOrShut) {
    return STATE.compareAndSet(this, OPEN, heldOrShut);
  }

  long state() {
    return state;
  }
}
