package dev.rsrc.trust;

import dev.rsrc.BlockPool;
import dev.rsrc.MisuseException;
import dev.rsrc.Pool;
import dev.rsrc.PoolExhaustedException;
import dev.rsrc.Pools;
import dev.rsrc.Resource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;

/** Goes through every path that fires an event or starts background work, on java.base alone. */
public final class Application {
  static final String DONE = "done";

  private static final InheritableThreadLocal<Object> CONTEXT = new InheritableThreadLocal<>();

  private Application() {}

  /** With an argument, it first opens a pool of that name, and leaves it open. */
  public static void main(String[] args) throws Exception {
    CONTEXT.set(new Application());
    try {
      if (args.length > 0) {
        BlockPool shared = Pools.fixed(args[0], 8).build();
        shared.allocate("application", 8).close();
      }
      for (Kind kind : Kind.values()) {
        use(kind.open(1));
      }
      awaitBackgroundWork();
    } finally {
      CONTEXT.remove();
    }
    System.out.println(DONE);
  }

  private static void use(Pool<?> pool) throws InterruptedException {
    for (int round = 0; round < 2000; round++) {
      Kind.take(pool, "warm").close();
    }
    List<RuntimeException> caught = new ArrayList<>();
    pool.onMisuse(caught::add);
    pool.onPrint(resource -> "contents");
    Resource held = Kind.take(pool, "rx");
    held.rename("parse");
    try {
      Kind.take(pool, "late", Duration.ofMillis(1));
    } catch (PoolExhaustedException e) {
      caught.add(e);
    }
    require(pool.printLong().contains("contents"));
    held.close();
    held.close();
    require(caught.size() == 2 && caught.get(1) instanceof MisuseException);
    pool.rename("renamed");
    pool.setMax(2);
    pool.trim();
    pool.verify();
    pool.close();
  }

  private static void awaitBackgroundWork() throws Exception {
    CountDownLatch beat = new CountDownLatch(1);
    CountDownLatch expired = new CountDownLatch(1);
    AutoCloseable heartbeat = Pools.heartbeat(Duration.ofMillis(1), text -> beat.countDown());
    Pool<?> pool =
        Pools.objects("idle", Application::new)
            .initial(1)
            .idleTimeout(Duration.ofMillis(1))
            .destroyer(object -> expired.countDown())
            .build();
    try (heartbeat;
        pool) {
      beat.await();
      expired.await();
    }
  }

  private static void require(boolean holds) {
    if (!holds) {
      throw new AssertionError();
    }
  }
}
