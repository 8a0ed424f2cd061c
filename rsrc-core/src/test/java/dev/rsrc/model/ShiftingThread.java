package dev.rsrc.model;

import java.util.concurrent.CompletableFuture;

/** One thread that pools take for several, so that work on many stripes repeats exactly. */
final class ShiftingThread extends Thread {
  private long apparentId = 1;

  private ShiftingThread(Runnable work) {
    super(work, "shifting");
    setDaemon(true);
  }

  /** Runs the work on such a thread, and throws what it threw. */
  static void runToEnd(Runnable work) {
    CompletableFuture.runAsync(work, task -> new ShiftingThread(task).start()).join();
  }

  /** From such a thread: goes on as if it were another. */
  static void become(long id) {
    ((ShiftingThread) currentThread()).apparentId = id;
  }

  @Override
  @SuppressWarnings("deprecation")
  public long getId() {
    return apparentId;
  }
}
