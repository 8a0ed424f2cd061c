package dev.rsrc.trust;

import dev.rsrc.testing.Await;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** A callback that blocks its first caller until the gate is opened. */
final class Gate implements Runnable {
  private final AtomicBoolean reached = new AtomicBoolean();
  private final CompletableFuture<Boolean> opened = new CompletableFuture<>();

  @Override
  public void run() {
    if (reached.compareAndSet(false, true)) {
      opened.join();
    }
  }

  void awaitCaller() {
    Await.until("the callback runs", reached::get);
  }

  void open() {
    opened.complete(true);
  }
}
