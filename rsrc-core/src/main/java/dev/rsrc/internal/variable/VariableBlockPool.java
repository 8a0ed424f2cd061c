package dev.rsrc.internal.variable;

import dev.rsrc.Block;
import dev.rsrc.MisuseException.Kind;
import dev.rsrc.VariablePool;
import dev.rsrc.internal.memory.BlockHandle;
import dev.rsrc.internal.memory.CallersMemory;
import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.memory.TrackedBlockPool;
import dev.rsrc.internal.tracking.Handle;
import dev.rsrc.internal.tracking.Ledger;
import dev.rsrc.internal.tracking.Pass;
import dev.rsrc.internal.tracking.SlowPath;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A variable pool as the application sees it. */
final class VariableBlockPool extends TrackedBlockPool implements VariablePool {
  final VariableEngine engine;

  VariableBlockPool(VariableSettings settings, boolean grows) {
    super(settings, tracker -> new VariableEngine(tracker, settings, grows));
    engine = (VariableEngine) tracker.engine;
  }

  @Override
  public Block allocate(String name, int size) {
    check(name, size);
    return Objects.requireNonNull(take(name, size, false));
  }

  @Override
  public Block resize(Block block, int size) {
    Resize resize = resizeOf(block, size);
    if (!resize.tryInPlace()) {
      resize.move();
    }
    return block;
  }

  @Override
  public @Nullable Block tryResizeInPlace(Block block, int size) {
    return resizeOf(block, size).tryInPlace() ? block : null;
  }

  @Override
  public void addMemory(ByteBuffer memory) {
    Chunk chunk = CallersMemory.chunkOf(memory, engine.alignment, engine.footprint(1));
    tracker.lock.acquire();
    try {
      engine.addCallersMemory(chunk, memory);
      tracker.admission.roomMade();
    } finally {
      tracker.lock.release();
    }
  }

  // Each engine has its own copy of this path, so that the compiler sees only that engine's types.
  @Override
  protected @Nullable Block take(String name, int size, boolean orNull) {
    if (!tracker.allocatesPlainly()) {
      return super.take(name, size, orNull);
    }
    Heap stripe = (Heap) stripes.home();
    int slot = Ledger.NONE;
    long id = 0;
    Pass pass = stripe.enter();
    if (pass != null) {
      try {
        id = stripe.nextId();
        slot = stripe.openSized(name, size);
      } finally {
        pass.exit();
      }
    }
    if (slot == Ledger.NONE) {
      Handle claimed = SlowPath.claim(this, name, size, orNull);
      if (claimed == null) {
        return null;
      }
      stripe = (Heap) claimed.stripe();
      id = claimed.id();
      slot = claimed.slot();
    }
    BlockHandle block;
    try {
      block = engine.handle(stripe, slot, id, name, size);
    } catch (OutOfMemoryError e) {
      throw tracker.allocations.abandon(stripe, slot, id, e);
    }
    block.announce();
    return block;
  }

  private Resize resizeOf(Block block, int size) {
    if (!isOrigin(block)) {
      throw tracker.incidents.failedAccess(this, Kind.WRONG_POOL, block.name(), wrongPool(block));
    }
    String name = block.name();
    check(name, size);
    return new Resize(this, name, (BlockHandle) block, size);
  }
}
