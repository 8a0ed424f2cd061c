package dev.rsrc.internal.memory;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.internal.report.Messages;
import dev.rsrc.internal.tracking.Engine;
import dev.rsrc.internal.tracking.SlowPath;
import dev.rsrc.internal.tracking.TrackedPool;
import dev.rsrc.internal.tracking.Tracker;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@link BlockPool} interface, for every kind. */
public abstract class TrackedBlockPool extends TrackedPool<Block> implements BlockPool {
  final BlockEngine blocks;
  private final int largestRequest;

  protected TrackedBlockPool(
      BlockSettings<?> settings, Function<Tracker<Block>, Engine<Block>> engines) {
    super(settings, engines);
    blocks = (BlockEngine) tracker.engine;
    largestRequest = blocks.largestRequest();
  }

  protected TrackedBlockPool(TrackedBlockPool parent, String name) {
    super(parent, name);
    blocks = parent.blocks;
    largestRequest = parent.largestRequest;
  }

  /** Allocates for arguments that have been checked. An engine overrides it with its fast path. */
  protected @Nullable Block take(String name, int size, boolean orNull) {
    return SlowPath.allocate(this, name, size, orNull);
  }

  @Override
  public final @Nullable Block tryAllocate(String name, int size) {
    check(name, size);
    return take(name, size, true);
  }

  @Override
  public final Block allocate(String name, int size, Duration timeout) throws InterruptedException {
    check(name, size);
    return allocateWithin(name, size, timeout);
  }

  @Override
  public final Block copyOf(String name, byte[] bytes) {
    if (!tracker.allocatesPlainly()) {
      check(name, bytes.length);
      return Objects.requireNonNull(
          tracker.allocations.allocate(
              this, name, bytes.length, false, block -> block.putBytes(0, bytes)));
    }
    Block block = allocate(name, bytes.length);
    block.putBytes(0, bytes);
    return block;
  }

  @Override
  public final Block copyOf(String name, String text) {
    return copyOf(name, text.getBytes(UTF_8));
  }

  @Override
  public void setMaxBytes(long bytes) {
    tracker.swapLimit(true, bytes);
  }

  @Override
  public void wipe() {
    List<Engine.Damage> found;
    tracker.lock.acquire();
    try {
      found = blocks.wipe();
    } finally {
      tracker.lock.release();
    }
    tracker.incidents.reportDamage(this, found);
  }

  protected final void check(String name, int size) {
    Objects.requireNonNull(name, "name");
    if (size < 0 || size > largestRequest) {
      throw new IllegalArgumentException(Messages.badSize(name(), name, size, largestRequest));
    }
  }
}
