package dev.rsrc.internal.variable;

import dev.rsrc.internal.memory.BlockHandle;
import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.memory.Guards;
import dev.rsrc.internal.tracking.Engine.Damage;
import dev.rsrc.internal.tracking.Handle;
import dev.rsrc.internal.tracking.Ledger;
import dev.rsrc.internal.tracking.Outcome;
import dev.rsrc.internal.tracking.Pass;
import dev.rsrc.internal.tracking.Request;
import dev.rsrc.internal.tracking.Stripe;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One change of a block's size. The handle is changed along with the record, under one hold of the
 * lock, so no handle is ever left pointing at bytes that the block no longer has.
 */
final class Resize extends Request {
  private static final int LARGEST_NEARBY_MOVE = 64 << 10;

  private final VariableEngine engine;
  private final BlockHandle block;
  private @Nullable List<Damage> damage;
  private boolean wasFreed;

  Resize(VariableBlockPool pool, String name, BlockHandle block, int size) {
    super(pool, name, size);
    this.engine = pool.engine;
    this.block = block;
  }

  boolean tryInPlace() {
    boolean done;
    Pass pass = block.holdStripe();
    try {
      done = isStillLive() && inPlace(pass == null);
    } finally {
      block.letGo(pass);
    }
    report();
    return done;
  }

  void move() {
    try {
      if (!tryMoveNearby()) {
        pool.tracker.allocations.claim(this, false);
      }
    } finally {
      report();
    }
  }

  @Override
  public boolean addsResource() {
    return false;
  }

  /** Under the pool lock: finds room. The grant of no slot stands for "nothing left to do". */
  Outcome find() {
    engine.mergeAll();
    if (!isStillLive() || inPlace(true)) {
      return grant(block.stripe(), Ledger.NONE);
    }
    if (engine.isAtLoweredLimit(size - block.size())) {
      return Outcome.Refusal.atMaxBytes(pool.tracker.maxBytes());
    }
    return engine.findRoom(this);
  }

  /** Whether the room that was found can be moved into. Spoiled room is left taken for good. */
  boolean approves(Heap heap, int node) {
    Guards guards = engine.guards();
    int offset = heap.offsetOf(node);
    return guards == null
        || guards.isClean(
            engine.chunkOf(heap, node), offset, offset + size + Guards.LENGTH, note());
  }

  @Override
  protected Handle accept(Stripe stripe, int node) {
    if (node != Ledger.NONE) {
      Heap from = (Heap) block.stripe();
      int oldNode = block.slot();
      boolean reusable = moveTo((Heap) stripe, node);
      ((Heap) stripe).quota++;
      engine.giveBack(from, oldNode, reusable);
      pool.tracker.admission.roomMade();
    }
    return block;
  }

  /** Moves a small block within its heap, which leaves other threads' heaps alone. */
  private boolean tryMoveNearby() {
    if (block.size() > LARGEST_NEARBY_MOVE || !pool.tracker.allocatesPlainly()) {
      return false;
    }
    Pass pass = block.holdStripe();
    try {
      Heap heap = (Heap) block.stripe();
      int oldNode = block.slot();
      int node =
          pass != null && isStillLive() ? heap.allocate(engine.footprint(size)) : Ledger.NONE;
      if (node != Ledger.NONE) {
        moveTo(heap, node);
        heap.keepLocal(oldNode);
      }
      return node != Ledger.NONE;
    } finally {
      block.letGo(pass);
    }
  }

  /** Returns whether the room that the block has left may be lent again. */
  private boolean moveTo(Heap heap, int node) {
    int oldSize = block.size();
    Chunk chunk = engine.chunkOf(heap, node);
    int offset = heap.offsetOf(node);
    Guards guards = engine.guards();
    if (guards != null) {
      // Before the copy, which would look like a write to the blocks that were freed here.
      guards.resize(chunk, offset, size, block.owner());
    }
    chunk.copyFrom(offset, block.chunk(), block.offset(), Math.min(oldSize, size));
    boolean reusable = engine.vacate(block, note());
    heap.adopt(node, block.stripe(), block.slot(), size);
    block.moved(heap, node, chunk, offset);
    engine.afterResize(block, oldSize);
    return reusable;
  }

  private boolean isStillLive() {
    wasFreed = !block.stripe().holdsUnclosed(block.slot(), block.id());
    return !wasFreed;
  }

  private boolean inPlace(boolean underPoolLock) {
    Heap heap = (Heap) block.stripe();
    int oldSize = block.size();
    int length = engine.footprint(size);
    boolean grows = size > oldSize;
    if (grows && underPoolLock && engine.isAtLoweredLimit(size - oldSize)) {
      return false;
    }
    if (!heap.canResize(block.slot(), length) || !areGuardsWhole()) {
      return false;
    }
    heap.resize(block.slot(), length);
    heap.setSize(block.slot(), size);
    block.resized();
    engine.afterResize(block, oldSize);
    if (underPoolLock && !grows) {
      pool.tracker.admission.roomMade();
    }
    return true;
  }

  private boolean areGuardsWhole() {
    Guards guards = engine.guards();
    int start = block.offset() + Guards.LENGTH;
    return guards == null
        || (guards.isGuardWhole(block.chunk(), block.offset(), note())
            && (size <= block.size()
                || guards.isClean(block.chunk(), start + block.size(), start + size, note())));
  }

  private Consumer<Damage> note() {
    if (damage == null) {
      damage = new ArrayList<>();
    }
    return damage::add;
  }

  private void report() {
    List<Damage> found = damage;
    damage = null;
    if (found != null) {
      pool.tracker.incidents.reportDamage(pool, found);
    }
    if (wasFreed) {
      throw block.usedAfterFree();
    }
  }
}
