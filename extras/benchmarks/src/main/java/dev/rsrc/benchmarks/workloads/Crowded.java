package dev.rsrc.benchmarks.workloads;

import dev.rsrc.Holder;
import dev.rsrc.Pool;
import dev.rsrc.PoolStats;
import dev.rsrc.Pools;
import dev.rsrc.ResourceInfo;
import dev.rsrc.benchmarks.contenders.Contender;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.IterationParams;

/** One of rsrc's pools with many live resources, among which every fifth has been freed. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class Crowded {
  private static final int ROWS = 1000;

  @Param("100000")
  public int live;

  private Pool<?> pool;

  /**
   * Asks the MBean for the figures, the holders and a listing, as the tab does. It does so once in
   * each second of iterations, since the JVM stands still between them.
   */
  @State(Scope.Benchmark)
  public static class Client {
    private static final int WARM_UP_POLLS = 50;
    private static final int PERIOD_MILLIS = 1000;

    /** Lets the iteration begin to measure first. */
    private static final int DELAY_MILLIS = 5;

    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private Future<?> polling;
    private long untilNextMillis;

    @Setup
    public void warmUp(Crowded crowded) {
      for (int count = 0; count < WARM_UP_POLLS; count++) {
        poll(crowded.pool);
      }
    }

    @Setup(Level.Iteration)
    public void pollIfDue(Crowded crowded, IterationParams iteration) {
      if (untilNextMillis <= 0) {
        untilNextMillis += PERIOD_MILLIS;
        polling = timer.schedule(() -> poll(crowded.pool), DELAY_MILLIS, TimeUnit.MILLISECONDS);
      }
      untilNextMillis -= iteration.getTime().convertTo(TimeUnit.MILLISECONDS);
    }

    @TearDown(Level.Iteration)
    public void awaitPoll() throws ExecutionException, InterruptedException {
      polling.get();
    }

    @TearDown
    public void stop() {
      timer.shutdown();
    }

    private static void poll(Pool<?> pool) {
      MBeanServer server = ManagementFactory.getPlatformMBeanServer();
      try {
        ObjectName bean = new ObjectName("dev.rsrc:type=Pool,name=" + pool.name());
        server.getAttribute(bean, "Active");
        server.getAttribute(bean, "Holders");
        String[] signature = {String.class.getName(), "int"};
        server.invoke(bean, "listResources", new Object[] {"", ROWS}, signature);
      } catch (JMException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  @Setup
  public void fill(Contest contest) {
    Random random = new Random(1);
    Object[] held = new Object[live + live / 4];
    for (int index = 0; index < held.length; index++) {
      held[index] = contest.contender.allocate(1 + random.nextInt(Contender.BLOCK_SIZE));
    }
    for (int index = 0; index < held.length; index += 5) {
      contest.contender.free(held[index]);
    }
    pool = Pools.all().get(0);
  }

  @Benchmark
  public void pair(Contest contest) {
    contest.pair();
  }

  @Benchmark
  public void pairWhileListed(Contest contest, Client client) {
    contest.pair();
  }

  @Benchmark
  public PoolStats stats() {
    return pool.stats();
  }

  @Benchmark
  public List<Holder> holders() {
    return pool.holders();
  }

  @Benchmark
  public List<ResourceInfo> listing() {
    return pool.resources("", ROWS);
  }
}
