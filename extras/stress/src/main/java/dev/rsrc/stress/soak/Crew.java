package dev.rsrc.stress.soak;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Collectors;

/** Threads that each repeat a turn. All can be halted between turns, and one failure ends all. */
final class Crew {
  private static final long STUCK_SECONDS = 60;

  private final ReadWriteLock turns = new ReentrantReadWriteLock(true);
  private final CountDownLatch failed = new CountDownLatch(1);
  private final CompletableFuture<Throwable> failure = new CompletableFuture<>();

  /** A short piece of work. */
  interface Turn {
    void run() throws Exception;
  }

  /** Virtual threads where the JDK has them, and else ordinary ones. */
  static ThreadFactory virtualThreads() throws ReflectiveOperationException {
    if (Runtime.version().feature() < 21) {
      return Thread::new;
    }
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    return (ThreadFactory)
        Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
  }

  void start(ThreadFactory threads, String name, Duration rest, Turn turn) {
    Thread thread = threads.newThread(() -> repeat(turn, rest));
    thread.setName(name);
    thread.setDaemon(true);
    thread.start();
  }

  /** Lets a halted crew work for this long, and halts it again. */
  void work(Duration time) throws InterruptedException {
    turns.writeLock().unlock();
    if (failed.await(time.toNanos(), TimeUnit.NANOSECONDS)) {
      throw failure();
    }
    halt();
  }

  /** Returns once no thread is in a turn. */
  void halt() throws InterruptedException {
    boolean halted = turns.writeLock().tryLock(STUCK_SECONDS, TimeUnit.SECONDS);
    if (failure.isDone()) {
      throw failure();
    }
    if (!halted) {
      throw new AssertionError("A thread is stuck:\n" + stacks());
    }
  }

  private void repeat(Turn turn, Duration rest) {
    try {
      while (true) {
        take(turn);
        Thread.sleep(rest.toMillis());
      }
    } catch (InterruptedException e) {
      fail(e);
    }
  }

  // A failure is noted before the turn ends, so that whoever halts the crew sees it.
  private void take(Turn turn) {
    turns.readLock().lock();
    try {
      if (!failure.isDone()) {
        turn.run();
      }
    } catch (Throwable e) {
      fail(e);
    } finally {
      turns.readLock().unlock();
    }
  }

  private void fail(Throwable cause) {
    failure.complete(cause);
    failed.countDown();
  }

  private AssertionError failure() {
    return new AssertionError(failure.join().toString(), failure.join());
  }

  private static String stacks() {
    return Arrays.stream(ManagementFactory.getThreadMXBean().dumpAllThreads(true, true))
        .map(Object::toString)
        .collect(Collectors.joining());
  }
}
