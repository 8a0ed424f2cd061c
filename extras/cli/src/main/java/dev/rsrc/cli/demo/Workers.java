package dev.rsrc.cli.demo;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Threads that each repeat a step until they are stopped. */
final class Workers {
  /** One round of a thread's work. */
  interface Step {
    void run() throws InterruptedException;
  }

  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private final Runnable onFailure;

  Workers(Runnable onFailure) {
    this.onFailure = onFailure;
  }

  void start(String name, int count, Step step) {
    for (int i = 1; i <= count; i++) {
      Thread thread = new Thread(() -> repeat(step), name + "-" + i);
      threads.add(thread);
      thread.start();
    }
  }

  private void repeat(Step step) {
    try {
      while (!Thread.interrupted()) {
        step.run();
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
      onFailure.run();
    }
  }

  /** Stops the threads and waits for them. Then throws what made the first of them fail, if any. */
  void stop() throws InterruptedException {
    threads.forEach(Thread::interrupt);
    for (Thread thread : threads) {
      thread.join();
    }
    Throwable first = failure.get();
    if (first != null) {
      throw first instanceof RuntimeException known ? known : new IllegalStateException(first);
    }
  }
}
