package dev.rsrc.internal.tracking;

import dev.rsrc.BlockPool;
import dev.rsrc.Holder;
import dev.rsrc.Pool;
import dev.rsrc.Resource;
import dev.rsrc.internal.jfr.Flight;
import dev.rsrc.internal.observe.Listing;
import dev.rsrc.internal.observe.ObservedPool;
import dev.rsrc.internal.observe.PoolObserver;
import dev.rsrc.internal.observe.PoolObserver.Notice;
import dev.rsrc.internal.report.Log;
import dev.rsrc.internal.report.Messages;
import dev.rsrc.internal.report.Text;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A pool as tools see it, and the observers that know of it. */
final class Registration implements ObservedPool {
  private final Tracker<?> tracker;

  /** Puts opening, renaming and closing in one order. No allocation takes it. */
  private final ReentrantLock lifecycle = new ReentrantLock();

  private final CopyOnWriteArrayList<PoolObserver> observers = new CopyOnWriteArrayList<>();
  private boolean open;

  Registration(Tracker<?> tracker) {
    this.tracker = tracker;
  }

  @Override
  public Pool<?> pool() {
    return tracker.root;
  }

  @Override
  public String kind() {
    return tracker.engine.kind();
  }

  @Override
  public int blockSize() {
    return tracker.engine.blockSize();
  }

  @Override
  public long swapMax(long resources) {
    return tracker.swapLimit(false, resources);
  }

  @Override
  public long swapMaxBytes(long bytes) {
    if (bytes != 0 && !(tracker.root instanceof BlockPool)) {
      throw new IllegalArgumentException(
          "Pool " + Text.quote(pool().name()) + " holds objects, not bytes. Use setMax.");
    }
    return tracker.swapLimit(true, bytes);
  }

  @Override
  public boolean renameResource(long id, String name) {
    Resource found = Census.find(tracker, id);
    return found != null && ((Handle) found).tryRename(name);
  }

  @Override
  public void resetPeaks() {
    tracker.meter.resetPeaks();
  }

  @Override
  public int sampleStacks(int oneIn) {
    return tracker.sampleStacks(oneIn);
  }

  @Override
  public int stackSampling() {
    return tracker.sampler.oneIn();
  }

  @Override
  public Listing list(String namePart, int limit, boolean printed) {
    return Census.list(tracker.root, namePart, id -> true, limit, printed);
  }

  @Override
  public Listing listSampled(String namePart, int limit, boolean printed) {
    return Census.list(tracker.root, namePart, tracker.sampler::hasSampled, limit, printed);
  }

  void open() {
    lifecycle.lock();
    try {
      open = true;
      Registry.add(this);
      Flight.changed(tracker.root, "opened", "kind", "", kind());
      Registry.observers().forEach(this::introduce);
    } finally {
      lifecycle.unlock();
    }
  }

  void introduce(PoolObserver observer) {
    lifecycle.lock();
    try {
      if (open && observers.addIfAbsent(observer)) {
        tell(observer, told -> told.opened(this));
      }
    } finally {
      lifecycle.unlock();
    }
  }

  void forget(PoolObserver observer) {
    observers.remove(observer);
  }

  void renamed(String from, String to) {
    Flight.changed(tracker.root, "renamed", "name", from, to);
    lifecycle.lock();
    try {
      observers.forEach(observer -> tell(observer, told -> told.renamed(this)));
    } finally {
      lifecycle.unlock();
    }
    settingChanged("name", Text.quote(from), Text.quote(to));
  }

  void close(List<Holder> left) {
    lifecycle.lock();
    try {
      open = false;
      Flight.closed(this, left);
      observers.forEach(observer -> tell(observer, told -> told.closed(this)));
      observers.clear();
    } finally {
      lifecycle.unlock();
      Registry.remove(this);
    }
  }

  void settingChanged(String setting, Object from, Object to) {
    String pool = tracker.root.name();
    notice(Notice.SETTING_CHANGED, () -> Messages.settingChanged(pool, setting, from, to));
  }

  void notice(Notice notice, Supplier<String> message) {
    for (PoolObserver observer : observers) {
      tell(observer, told -> told.noticed(this, notice, message));
    }
  }

  private void tell(PoolObserver observer, Consumer<PoolObserver> call) {
    try {
      call.accept(observer);
    } catch (Throwable e) {
      Log.warn(observer.getClass().getName() + " failed on pool " + Text.quote(pool().name()), e);
    }
  }
}
