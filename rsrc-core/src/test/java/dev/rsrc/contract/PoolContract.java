package dev.rsrc.contract;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.Lease;
import dev.rsrc.ObjectPool;
import dev.rsrc.Pool;
import dev.rsrc.Resource;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.Parameter;

/** The base of the contract: an open pool of each variant, which is verified after each test. */
@ExtendWith(VerifiedPools.class)
abstract class PoolContract {
  static final int SIZE = 40;
  static final Duration FOREVER = Duration.ofDays(1);

  @Parameter Variant variant;
  Pool<Resource> pool;

  @BeforeEach
  void open() {
    pool = variant.open("packets");
  }

  @AfterEach
  void verifyEvenIfClosed() {
    pool.verify();
  }

  static Resource allocate(Pool<?> from, String name) {
    return from instanceof BlockPool blocks
        ? blocks.allocate(name, SIZE)
        : ((ObjectPool<?>) from).allocate(name);
  }

  Resource allocate(String name) {
    return allocate(pool, name);
  }

  Resource allocate(String name, Duration timeout) throws InterruptedException {
    return (Pool<?>) pool instanceof BlockPool blocks
        ? blocks.allocate(name, SIZE, timeout)
        : ((ObjectPool<?>) (Pool<?>) pool).allocate(name, timeout);
  }

  List<Resource> allocate(String name, int count) {
    return IntStream.range(0, count).mapToObj(unused -> allocate(name)).toList();
  }

  Resource tryAllocate(String name) {
    return (Pool<?>) pool instanceof BlockPool blocks
        ? blocks.tryAllocate(name, SIZE)
        : ((ObjectPool<?>) (Pool<?>) pool).tryAllocate(name);
  }

  /** The size that each resource from {@link #allocate(String)} is counted with. */
  long size() {
    return (Pool<?>) pool instanceof BlockPool ? SIZE : 0;
  }

  /** Reads a block's first bytes, or a lease's object. */
  static Object read(Resource resource) {
    return resource instanceof Block block ? block.getLong(0) : ((Lease<?>) resource).get();
  }

  /** Gives a block contents of its own, and returns what {@link #read} must now return. */
  static Object mark(Resource resource) {
    if (resource instanceof Block block) {
      block.putLong(0, ~block.id());
    }
    return read(resource);
  }

  static <T> FutureTask<T> onAnotherThread(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return task;
  }
}
