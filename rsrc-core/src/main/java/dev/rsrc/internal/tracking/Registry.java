package dev.rsrc.internal.tracking;

import dev.rsrc.internal.jfr.Flight;
import dev.rsrc.internal.observe.ObservedPool;
import dev.rsrc.internal.observe.PoolObserver;
import dev.rsrc.internal.report.Log;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The open pools and their observers. While there are no pools, nothing outside the library refers
 * to it, so its class loader can be collected.
 */
public final class Registry {
  private static final int MAX_BROKEN_PROVIDERS = 16;
  private static final Map<Long, Registration> OPEN = new ConcurrentSkipListMap<>();

  /** Orders the first open and the last close. The recorder's threads never take it. */
  private static final ReentrantLock LOCK = new ReentrantLock();

  private static final List<PoolObserver> OBSERVERS = new CopyOnWriteArrayList<>(loadObservers());

  private Registry() {}

  /** The open pools, oldest first. Takes no lock. */
  public static List<ObservedPool> pools() {
    return List.copyOf(OPEN.values());
  }

  public static void addObserver(PoolObserver observer) {
    OBSERVERS.add(observer);
    OPEN.values().forEach(pool -> pool.introduce(observer));
  }

  public static void removeObserver(PoolObserver observer) {
    OBSERVERS.remove(observer);
    OPEN.values().forEach(pool -> pool.forget(observer));
  }

  static List<PoolObserver> observers() {
    return OBSERVERS;
  }

  static void add(Registration pool) {
    LOCK.lock();
    try {
      if (OPEN.isEmpty()) {
        Housekeeper.start();
        Flight.attach(Registry::pools);
      }
      OPEN.put(pool.pool().id(), pool);
    } finally {
      LOCK.unlock();
    }
  }

  static void remove(Registration pool) {
    LOCK.lock();
    try {
      if (OPEN.remove(pool.pool().id()) != null && OPEN.isEmpty()) {
        Flight.detach();
        Housekeeper.stop();
      }
    } finally {
      LOCK.unlock();
    }
  }

  private static List<PoolObserver> loadObservers() {
    List<PoolObserver> loaded = new ArrayList<>();
    Iterator<PoolObserver> providers =
        ServiceLoader.load(PoolObserver.class, Registry.class.getClassLoader()).iterator();
    for (int broken = 0; broken < MAX_BROKEN_PROVIDERS; broken++) {
      try {
        providers.forEachRemaining(loaded::add);
        break;
      } catch (ServiceConfigurationError | LinkageError e) {
        Log.warn("An add-on of rsrc could not be loaded. Pools work without it.", e);
      }
    }
    return loaded;
  }
}
