package dev.rsrc.internal.region;

import static dev.rsrc.internal.tracking.Ledger.NONE;

import dev.rsrc.internal.memory.Chunk;
import dev.rsrc.internal.report.Text;
import dev.rsrc.internal.tracking.Pass;
import dev.rsrc.internal.tracking.Tracker;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One close or reset of a region. First every cleanup in the subtree runs, newest first and with no
 * lock held. Only then do the blocks end, children before their parents.
 */
final class Ending {
  private final Scope scope;
  private final Tree tree;
  private final Tracker<?> tracker;
  private final Thread thread = Thread.currentThread();
  private final CompletableFuture<Boolean> done = new CompletableFuture<>();
  private final List<Remains> remains = new ArrayList<>();
  private @Nullable Throwable failure;

  private Ending(Scope scope) {
    this.scope = scope;
    tree = scope.tree;
    tracker = scope.tracker;
  }

  static void end(Scope scope, boolean closes) {
    if (!tryQuickly(scope, closes)) {
      new Ending(scope).run(closes);
    }
  }

  /** The usual end of a child for one request: no cleanups, and no one to tell of each block. */
  private static boolean tryQuickly(Scope scope, boolean closes) {
    Lot lot = scope.lot;
    Tree tree = scope.tree;
    Pass pass = scope.tracker.freesSilently() && !(closes && scope.isRoot()) ? tree.enter() : null;
    if (pass == null) {
      return false;
    }
    try {
      if (lot.state != Lot.State.OPEN
          || lot.newestEntry != null
          || !tree.endings.isEmpty()
          || tree.closing() > 0
          || !tree.spares.acceptsAll(lot.chunks)) {
        return false;
      }
      scope.engine.clearAlone(lot);
      empty(lot);
      if (closes) {
        tree.end(lot.slot);
        Tree.uncount(Objects.requireNonNull(lot.parent), 1, 0);
        forget(tree, lot);
      }
      return true;
    } finally {
      pass.exit();
    }
  }

  private void run(boolean closes) {
    if (!begin(closes)) {
      return;
    }
    try {
      runCleanups(closes);
      remains.forEach(this::dispose);
      if (closes && scope.isRoot()) {
        attempt(tracker::close);
      }
    } finally {
      // A closed region may stay reachable, and must not keep its chunks so.
      remains.clear();
      locked(() -> tree.endings.remove(this));
      done.complete(true);
    }
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure != null) {
      throw (RuntimeException) failure;
    }
  }

  private boolean begin(boolean closes) {
    Lot lot = scope.lot;
    tracker.lock.acquire();
    try {
      if (!closes && !lot.takesRequests()) {
        throw new IllegalStateException("Region " + Text.quote(scope.name()) + " is closed.");
      }
      if (lot.state != Lot.State.OPEN) {
        return false;
      }
      tree.endings.add(this);
      if (closes) {
        claim(lot);
      }
      return true;
    } finally {
      tracker.lock.release();
    }
  }

  // A stack of our own, since regions may be nested deeper than a small thread stack allows.
  private void runCleanups(boolean closes) {
    Deque<Lot> path = new ArrayDeque<>(List.of(scope.lot));
    while (!path.isEmpty()) {
      Cleanup cleanup = null;
      Ending other = null;
      tracker.lock.acquire();
      try {
        Lot lot = path.getLast();
        Entry entry = lot.newestEntry;
        if (entry == null) {
          path.removeLast();
          seal(lot, closes || lot != scope.lot);
        } else if (entry instanceof Lot child && child.state == Lot.State.OPEN) {
          claim(child);
          path.addLast(child);
        } else {
          entry.unlink();
          cleanup = entry instanceof Cleanup found ? found : null;
          other = entry instanceof Lot child && mayWait() ? child.ending : null;
        }
      } finally {
        tracker.lock.release();
      }
      if (cleanup != null) {
        run(cleanup);
      } else if (other != null && other != this) {
        other.done.join();
      }
    }
  }

  /**
   * A child that another thread is closing is waited for, so that its cleanups still find the
   * parent's memory. Not from inside a cleanup, though, since that thread may be waiting for us.
   */
  private boolean mayWait() {
    return tree.endings.stream().noneMatch(other -> other != this && other.thread.equals(thread));
  }

  private void claim(Lot lot) {
    lot.state = Lot.State.ENDING;
    lot.ending = this;
  }

  private void seal(Lot lot, boolean closes) {
    remains.add(new Remains(lot, lot.newestRecord, lot.chunks, closes));
    empty(lot);
    lot.remainsPending++;
    if (closes) {
      lot.state = Lot.State.SEALED;
      tracker.admission.dismissClosed();
    }
  }

  private void run(Cleanup cleanup) {
    try {
      cleanup.action.close();
    } catch (RuntimeException | Error e) {
      note(e);
    } catch (Throwable e) {
      noteChecked("The cleanup " + Text.quote(cleanup.name), e);
    }
  }

  private void noteChecked(String source, Throwable thrown) {
    if (thrown instanceof InterruptedException) {
      thread.interrupt();
    }
    note(new IllegalStateException(source + " failed.", thrown));
  }

  private void dispose(Remains left) {
    if (!tracker.freesSilently()) {
      liveBlocks(left).forEach(block -> attempt(() -> tracker.releases.tryFree(block, true)));
    }
    Lot lot = left.lot();
    locked(
        () -> {
          scope.engine.clear(lot, left.newestRecord(), left.chunks());
          lot.remainsPending--;
        });
    RegionBlock record = lot.scope.record;
    if (left.closes() && record != null) {
      tracker.releases.endQuietly(record);
    }
    locked(
        () -> {
          lot.state = left.closes() ? Lot.State.GONE : lot.state;
          // Another thread's reset may still be disposing of blocks that name this region.
          if (lot.state == Lot.State.GONE && lot.remainsPending == 0 && lot.slot != NONE) {
            forget(tree, lot);
          }
        });
  }

  private List<RegionBlock> liveBlocks(Remains left) {
    List<RegionBlock> blocks = new ArrayList<>();
    locked(
        () -> {
          for (int slot = left.newestRecord(); slot != NONE; slot = tree.olderOf(slot)) {
            if (tree.isLive(slot)) {
              blocks.add((RegionBlock) scope.engine.handle(tree, slot));
            }
          }
        });
    return blocks;
  }

  private static void empty(Lot lot) {
    lot.newestRecord = NONE;
    lot.chunks = null;
    lot.current = Chunk.EMPTY;
    lot.used = 0;
  }

  private static void forget(Tree tree, Lot child) {
    child.state = Lot.State.GONE;
    child.unlink();
    tree.setLot(child.slot, null);
    tree.recycle(child.slot);
    child.slot = NONE;
  }

  private void locked(Runnable step) {
    tracker.lock.acquireAsObserver();
    try {
      step.run();
      tracker.admission.roomMade();
    } finally {
      tracker.lock.release();
    }
  }

  private void attempt(Runnable step) {
    try {
      step.run();
    } catch (RuntimeException | Error e) {
      note(e);
    } catch (Throwable e) {
      noteChecked("A helper of region " + Text.quote(scope.name()), e);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private void note(Throwable thrown) {
    if (failure == null) {
      failure = thrown;
    } else if (failure != thrown) {
      failure.addSuppressed(thrown);
    }
  }
}
