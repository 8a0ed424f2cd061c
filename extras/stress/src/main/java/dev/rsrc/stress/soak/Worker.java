package dev.rsrc.stress.soak;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.FixedPool;
import dev.rsrc.Lease;
import dev.rsrc.ObjectPool;
import dev.rsrc.Pool;
import dev.rsrc.PoolExhaustedException;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.Resource;
import dev.rsrc.VariablePool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** One thread's share of the load. It holds a bounded number of resources, so growth is a leak. */
final class Worker {
  private static final int MOST_HELD = 128;
  private static final int STEPS_IN_A_TURN = 256;
  private static final Duration WAIT = Duration.ofNanos(200_000);

  private final SplittableRandom random = new SplittableRandom();
  private final List<Holding> held = new ArrayList<>();
  private final Stock stock;
  private final Pool<?> own;
  private final Queue<Holding> passedOn;

  Worker(Stock stock, Pool<?> own, Queue<Holding> passedOn) {
    this.stock = stock;
    this.own = own;
    this.passedOn = passedOn;
  }

  void turn() throws InterruptedException {
    for (int step = 0; step < STEPS_IN_A_TURN; step++) {
      try {
        step();
      } catch (PoolExhaustedException e) {
        letOneGo();
      }
    }
    try (BlockPool passing = Pools.variable("short-lived").onHeap().capacity(4096).build()) {
      Holding.fill(passing.allocate(name(), Stock.BLOCK)).free();
    }
  }

  int held() {
    return held.size();
  }

  void freeAll() {
    held.forEach(Holding::free);
    held.clear();
  }

  private void step() throws InterruptedException {
    int draw = random.nextInt(16);
    if (draw < 8 && held.size() < MOST_HELD) {
      Pool<?> pool = draw == 0 ? own : stock.shared.get(random.nextInt(stock.shared.size()));
      if (pool instanceof Region region) {
        serveRequest(region);
      } else {
        keep(held, allocate(pool));
      }
    } else if (draw < 12) {
      letOneGo();
    } else if (draw < 14) {
      Holding foreign = passedOn.poll();
      if (foreign != null) {
        foreign.free();
      }
    } else if (!held.isEmpty()) {
      change(random.nextInt(held.size()));
    }
  }

  private @Nullable Resource allocate(Pool<?> pool) throws InterruptedException {
    boolean waits = random.nextInt(16) == 0;
    if (pool instanceof BlockPool blocks) {
      int size = pool instanceof FixedPool ? random.nextInt(Stock.BLOCK + 1) : anySize();
      return waits ? blocks.allocate(name(), size, WAIT) : blocks.tryAllocate(name(), size);
    }
    ObjectPool<?> objects = (ObjectPool<?>) pool;
    return waits ? objects.allocate(name(), WAIT) : objects.tryAllocate(name());
  }

  private void serveRequest(Region root) throws InterruptedException {
    List<Holding> blocks = new ArrayList<>();
    try (Region request = root.child(name())) {
      if (random.nextBoolean()) {
        request.attach("check", () -> blocks.forEach(Holding::check));
      }
      for (int count = random.nextInt(6); count > 0; count--) {
        keep(blocks, allocate(random.nextInt(4) == 0 ? request.child("part") : request));
      }
      blocks.forEach(Holding::check);
    }
  }

  private void change(int index) {
    Holding holding = held.get(index);
    holding.resource().rename(name());
    if (holding.resource() instanceof Block block && block.pool() instanceof VariablePool pool) {
      int before = block.size();
      holding.check();
      holding.checkFirst(Math.min(before, pool.resize(block, anySize()).size()));
      held.set(index, Holding.fill(block));
    }
  }

  private void letOneGo() {
    if (held.isEmpty()) {
      return;
    }
    Holding holding = held.remove(random.nextInt(held.size()));
    int draw = random.nextInt(8);
    if (draw == 0 && holding.resource() instanceof Lease<?> lease) {
      holding.check();
      lease.discard();
    } else if (draw > 2 || own.owns(holding.resource()) || !passedOn.offer(holding)) {
      holding.free();
    }
  }

  private static void keep(List<Holding> holdings, @Nullable Resource resource) {
    if (resource != null) {
      holdings.add(Holding.fill(resource));
    }
  }

  /** Mostly small, and up to 8 KiB. */
  private int anySize() {
    return random.nextInt(1 << random.nextInt(4, 14));
  }

  /** Some names never come again, so that a table of them would grow. */
  private String name() {
    return random.nextInt(8) == 0 ? "request-" + random.nextLong() : "worker";
  }
}
