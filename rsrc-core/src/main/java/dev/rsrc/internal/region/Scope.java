package dev.rsrc.internal.region;

import static dev.rsrc.internal.tracking.Ledger.NONE;

import dev.rsrc.Attachment;
import dev.rsrc.Block;
import dev.rsrc.PoolStats;
import dev.rsrc.Region;
import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.memory.TrackedBlockPool;
import dev.rsrc.internal.report.Messages;
import dev.rsrc.internal.report.Stats;
import dev.rsrc.internal.report.Text;
import dev.rsrc.internal.tracking.Engine;
import dev.rsrc.internal.tracking.Meter;
import dev.rsrc.internal.tracking.Pass;
import dev.rsrc.internal.tracking.PoolSettings;
import dev.rsrc.internal.tracking.SlowPath;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A region, root or child, as the application sees it. */
final class Scope extends TrackedBlockPool implements Region {
  private static final int MAX_DEPTH = 1000;

  final RegionEngine engine;
  final Tree tree;
  final Lot lot;

  /** For a child, the handle of its record in its parent. Set before the child is handed out. */
  @Nullable RegionBlock record;

  private @Nullable Map<Meter.Incident, Long> incidents;

  /** Kept because a path costs about as much to build as its event does to fire. */
  private @Nullable NamePath latestPath;

  Scope(RegionSettings settings) {
    super(settings, tracker -> new RegionEngine(tracker, settings));
    engine = (RegionEngine) tracker.engine;
    tree = engine.tree;
    lot = new Lot(this, null);
    tree.setLot(NONE, lot);
  }

  private Scope(Scope parent, String name) {
    super(parent, name);
    engine = parent.engine;
    tree = parent.tree;
    lot = new Lot(this, parent.lot);
  }

  @Override
  public Block allocate(String name, int size) {
    check(name, size);
    return Objects.requireNonNull(take(name, size, false));
  }

  @Override
  public Region child(String name) {
    Objects.requireNonNull(name, "name");
    if (lot.depth == MAX_DEPTH) {
      throw new IllegalStateException(
          "Region " + Text.quote(name()) + " is " + MAX_DEPTH + " levels deep, which is the most.");
    }
    Scope child = new Scope(this, name);
    Pass pass = tree.enter();
    if (pass != null) {
      try {
        int slot = engine.takeChild(lot);
        if (slot != NONE) {
          child.adopt(slot);
        }
      } finally {
        pass.exit();
      }
    }
    if (child.record == null) {
      tracker.allocations.claim(new RegionEngine.ChildRequest(this, child.lot, name), false);
    }
    Objects.requireNonNull(child.record).announce();
    return child;
  }

  @Override
  public Attachment attach(String name, AutoCloseable cleanup) {
    Cleanup entry =
        new Cleanup(
            tree, Objects.requireNonNull(name, "name"), Objects.requireNonNull(cleanup, "cleanup"));
    Pass pass = tree.hold();
    try {
      if (isClosed()) {
        throw new IllegalStateException(Messages.closed(name(), name));
      }
      entry.appendTo(lot);
    } finally {
      tree.letGo(pass);
    }
    return entry;
  }

  @Override
  public void setSizes(int chunkSize, int bigBlockSize) {
    underPoolLock(() -> engine.setSizes(lot, chunkSize, bigBlockSize));
  }

  @Override
  public void reset() {
    Ending.end(this, false);
  }

  @Override
  public void close() {
    Ending.end(this, true);
  }

  @Override
  public String name() {
    return record != null && record.isLive() ? record.name() : super.name();
  }

  @Override
  public void rename(String name) {
    super.rename(name);
    if (record != null) {
      record.tryRename(name);
    }
  }

  @Override
  public void setMax(long resources) {
    if (isRoot()) {
      super.setMax(resources);
    } else {
      PoolSettings.requireNotNegative("max", resources);
      underPoolLock(
          () -> {
            lot.max = resources;
            engine.hasLimitedChildren = true;
          });
    }
  }

  @Override
  public void setMaxBytes(long bytes) {
    if (isRoot()) {
      super.setMaxBytes(bytes);
    } else {
      PoolSettings.requireNotNegative("maxBytes", bytes);
      underPoolLock(() -> lot.maxBytes = bytes);
    }
  }

  @Override
  public void wipe() {
    if (isRoot()) {
      super.wipe();
    } else {
      List<Engine.Damage> found = new ArrayList<>();
      underPoolLock(() -> engine.wipeChunks(this, found::add));
      tracker.incidents.reportDamage(this, found);
    }
  }

  @Override
  public PoolStats stats() {
    if (isRoot()) {
      return super.stats();
    }
    tracker.lock.acquireAsObserver();
    try {
      return new Stats(
          lot.active,
          0,
          lot.max,
          lot.allocations,
          Math.max(lot.highWater, lot.active),
          0,
          incidents(Meter.Incident.REFUSAL),
          incidents(Meter.Incident.OUT_OF_MEMORY),
          incidents(Meter.Incident.MISUSE),
          tracker.admission.waitingFor(this::isOrHasChild),
          lot.activeBytes,
          lot.reserved,
          lot.maxBytes,
          engine.roomIn(lot));
    } finally {
      tracker.lock.release();
    }
  }

  /** Inside the stripe: makes this child live in the record that its parent has taken for it. */
  RegionBlock adopt(int slot) {
    Lot parent = Objects.requireNonNull(lot.parent);
    tree.open(slot, super.name(), 0);
    tree.setLot(slot, lot);
    lot.slot = slot;
    lot.chunkSize = parent.chunkSize;
    lot.bigBlockSize = parent.bigBlockSize;
    lot.appendTo(parent);
    record = new RegionBlock(parent.scope, slot, super.name());
    return record;
  }

  boolean isRoot() {
    return lot.parent == null;
  }

  /** Whether the record belongs to this region or a descendant. */
  boolean covers(int slot) {
    return listedName(slot, "") != null;
  }

  // What the handle needs is read inside the stripe, since another thread may end the region.
  @Override
  protected @Nullable Block take(String name, int size, boolean orNull) {
    if (!tracker.allocatesPlainly()) {
      return super.take(name, size, orNull);
    }
    int slot = NONE;
    long id = 0;
    Chunk chunk = Chunk.EMPTY;
    int offset = 0;
    Pass pass = tree.enter();
    if (pass != null) {
      try {
        int length = engine.footprint(size);
        if ((size > 0 && length <= lot.room() && tree.continues(lot) && tree.hasSpareRecord())
            || OutOfLine.prepareRun(engine, lot, size)) {
          id = tree.nextId();
          chunk = lot.current;
          offset = lot.used;
          slot = OutOfLine.append(tree, lot, name, size, length);
        }
      } finally {
        pass.exit();
      }
    }
    if (slot == NONE) {
      RegionBlock claimed = (RegionBlock) SlowPath.claim(this, name, size, orNull);
      if (claimed == null) {
        return null;
      }
      slot = claimed.slot();
      id = claimed.id();
      chunk = claimed.chunk();
      offset = claimed.offset();
    }
    RegionBlock block;
    try {
      block = new RegionBlock(this, slot, id, name, size, chunk, offset);
    } catch (OutOfMemoryError e) {
      throw tracker.allocations.abandon(tree, slot, id, e);
    }
    block.announce();
    return block;
  }

  @Override
  protected boolean isClosed() {
    return !lot.takesRequests();
  }

  @Override
  protected boolean endsItsResources() {
    return true;
  }

  @Override
  protected String qualify(String name) {
    if (isRoot()) {
      return name;
    }
    NamePath path = latestPath;
    if (path == null || !path.fits(lot, name)) {
      path = NamePath.of(lot, 0, name);
      latestPath = path;
    }
    return path.text;
  }

  @Override
  protected @Nullable String listedName(int slot, String name) {
    Lot owner = tree.ownerOrNull(slot);
    if (owner == null || owner == lot) {
      return owner == lot || isRoot() ? name : null;
    }
    return isRoot() || isAtOrAbove(owner) ? NamePath.of(owner, lot.depth, name).text : null;
  }

  @Override
  protected @Nullable Function<? super Block, String> printerOf(Block block) {
    return ((RegionBlock) block).isChild ? null : super.printerOf(block);
  }

  @Override
  protected void count(Meter.Incident incident) {
    if (isRoot()) {
      return;
    }
    tracker.lock.acquireAsObserver();
    try {
      for (Lot up = lot; up.parent != null; up = up.parent) {
        if (up.scope.incidents == null) {
          up.scope.incidents = new EnumMap<>(Meter.Incident.class);
        }
        up.scope.incidents.merge(incident, 1L, Long::sum);
      }
    } finally {
      tracker.lock.release();
    }
  }

  private boolean isOrHasChild(Object pool) {
    return isAtOrAbove(((Scope) pool).lot);
  }

  private boolean isAtOrAbove(Lot other) {
    Lot up = other;
    while (up != null && up != lot) {
      up = up.parent;
    }
    return up != null;
  }

  private long incidents(Meter.Incident incident) {
    return incidents == null ? 0 : incidents.getOrDefault(incident, 0L);
  }

  private void underPoolLock(Runnable change) {
    tracker.lock.acquireAsObserver();
    try {
      change.run();
      tracker.admission.roomMade();
    } finally {
      tracker.lock.release();
    }
  }
}
