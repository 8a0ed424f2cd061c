package dev.rsrc.benchmarks.workloads;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Short-lived virtual threads on all cores. Their start and end are part of the time. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class VirtualThreads {
  private static final int THREADS = 1000;
  private static final int PAIRS = 100;

  private Executor executor;

  @Setup
  public void findExecutor() throws ReflectiveOperationException {
    executor = (Executor) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
  }

  @Benchmark
  @OperationsPerInvocation(THREADS * PAIRS)
  public void pairs(Contest contest) throws InterruptedException {
    CountDownLatch done = new CountDownLatch(THREADS);
    for (int thread = 0; thread < THREADS; thread++) {
      executor.execute(
          () -> {
            for (int pair = 0; pair < PAIRS; pair++) {
              contest.pair();
            }
            done.countDown();
          });
    }
    done.await();
  }
}
