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
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One of rsrc's pools with many live resources, among which every fifth has been freed. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class Crowded {
  private static final int ROWS = 1000;

  @Param("100000")
  public int live;

  private Pool<?> pool;

  /** Asks the MBean for the figures, the holders and a listing once a second, as the tab does. */
  @State(Scope.Benchmark)
  public static class Client {
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private Future<?> polling;

    @Setup
    public void start(Crowded crowded) {
      polling = timer.scheduleAtFixedRate(() -> poll(crowded.pool), 0, 1, TimeUnit.SECONDS);
    }

    @TearDown
    public void stop() {
      boolean failed = polling.isDone();
      timer.shutdownNow();
      if (failed) {
        throw new IllegalStateException("The client stopped listing: " + polling);
      }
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
