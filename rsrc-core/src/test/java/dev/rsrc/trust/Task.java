package dev.rsrc.trust;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.rsrc.Pool;
import dev.rsrc.Resource;
import dev.rsrc.testing.Await;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;

/** Work on a thread of its own. One that hangs fails the test instead of the build. */
final class Task<T> {
  /** Far beyond any test's patience, so that only a wake-up can end such a wait. */
  static final Duration FOREVER = Duration.ofDays(1);

  private final FutureTask<T> future;
  private final Thread thread;

  private Task(Callable<T> work) {
    future = new FutureTask<>(work);
    thread = new Thread(future, "task");
    thread.setDaemon(true);
  }

  static <T> Task<T> call(Callable<T> work) {
    Task<T> task = new Task<>(work);
    task.thread.start();
    return task;
  }

  static Task<Boolean> run(Runnable work) {
    return call(
        () -> {
          work.run();
          return true;
        });
  }

  /** Starts a request, and returns once the pool counts it as waiting. */
  static <T> Task<T> waiting(Pool<?> pool, Callable<T> request) {
    long before = pool.stats().waiting();
    Task<T> task = call(request);
    Await.until("the request waits", () -> pool.stats().waiting() > before);
    return task;
  }

  static Task<Resource> waiting(Pool<?> pool) {
    return waiting(pool, () -> Kind.take(pool, "waiter", FOREVER));
  }

  void interrupt() {
    thread.interrupt();
  }

  boolean isDone() {
    return future.isDone();
  }

  void awaitParkedOrDone() {
    Await.until(
        "the task parks",
        () ->
            isDone()
                || thread.getState() == Thread.State.WAITING
                || thread.getState() == Thread.State.TIMED_WAITING);
  }

  T result() {
    Throwable failure = failure();
    if (failure != null) {
      throw new AssertionError("The task failed", failure);
    }
    try {
      return future.get();
    } catch (InterruptedException | ExecutionException e) {
      throw new AssertionError(e);
    }
  }

  /** Waits for its end, and returns what it threw, or null. */
  Throwable failure() {
    try {
      future.get(60, SECONDS);
      return null;
    } catch (ExecutionException e) {
      return e.getCause();
    } catch (InterruptedException | TimeoutException e) {
      AssertionError hang = new AssertionError("The task hangs here", e);
      hang.setStackTrace(thread.getStackTrace());
      throw hang;
    }
  }
}
