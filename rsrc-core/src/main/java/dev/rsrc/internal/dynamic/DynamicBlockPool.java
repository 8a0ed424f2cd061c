package dev.rsrc.internal.dynamic;

import dev.rsrc.Block;
import dev.rsrc.DynamicPool;
import dev.rsrc.internal.memory.TrackedBlockPool;
import dev.rsrc.internal.report.Text;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A dynamic pool as the application sees it. */
final class DynamicBlockPool extends TrackedBlockPool implements DynamicPool {
  DynamicBlockPool(DynamicSettings settings, int blockSize) {
    super(settings, tracker -> new DynamicEngine(tracker, settings, blockSize));
  }

  @Override
  public Block allocate(String name) {
    return allocate(name, blockSize());
  }

  @Override
  public @Nullable Block tryAllocate(String name) {
    return tryAllocate(name, blockSize());
  }

  @Override
  public Block allocate(String name, Duration timeout) throws InterruptedException {
    return allocate(name, blockSize(), timeout);
  }

  private int blockSize() {
    int size = tracker.engine.blockSize();
    if (size == 0) {
      throw new IllegalStateException(
          "Pool " + Text.quote(name()) + " has no block size. Say the size in each request.");
    }
    return size;
  }
}
