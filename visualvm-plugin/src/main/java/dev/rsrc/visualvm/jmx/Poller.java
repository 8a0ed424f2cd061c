package dev.rsrc.visualvm.jmx;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.MBeanServerConnection;
import org.jspecify.annotations.Nullable;

/**
 * Makes every JMX call of one tab, on one daemon thread. Its public methods may be called from any
 * thread, and none of them waits for the application.
 */
public final class Poller implements AutoCloseable {
  private static final long PERIOD_MILLIS = 1000;

  private final Target target;
  private final PoolListener listener;
  private final Executor delivery;
  private final LongSupplier clock;
  private final ScheduledExecutorService worker =
      new ScheduledThreadPoolExecutor(1, Poller::newThread, new ThreadPoolExecutor.DiscardPolicy());
  private final AtomicBoolean listingsRequested = new AtomicBoolean();
  private final AtomicBoolean listingsDropped = new AtomicBoolean();
  private volatile @Nullable PoolKey watchedHolders;
  private volatile @Nullable ResourceQuery watchedResources;
  private volatile boolean paused;

  // Only the worker touches these.
  private final Pace holdersPace = new Pace();
  private final Pace resourcesPace = new Pace();
  private final Map<PoolKey, RemotePool> pools = new HashMap<>();
  private boolean everConnected;

  /** A poller that reads nothing until it is started. */
  public Poller(Target target, PoolListener listener, Executor delivery) {
    this(target, listener, delivery, steadyClock());
  }

  Poller(Target target, PoolListener listener, Executor delivery, LongSupplier clock) {
    this.target = target;
    this.listener = listener;
    this.delivery = delivery;
    this.clock = clock;
  }

  /** Reads the pools now and then every second. */
  @SuppressWarnings("FutureReturnValueIgnored") // A tick reports its own failures.
  public void start() {
    worker.scheduleWithFixedDelay(this::tick, 0, PERIOD_MILLIS, MILLISECONDS);
  }

  /** Chooses the listings to fetch; null for one that nobody sees. */
  public void watch(@Nullable PoolKey holders, @Nullable ResourceQuery resources) {
    watchedHolders = holders;
    watchedResources = resources;
    if (listingsRequested.compareAndSet(false, true)) {
      worker.execute(
          () -> {
            listingsRequested.set(false);
            readListings(false);
          });
    }
  }

  /** Fetches the watched listings again, for a view that has dropped its rows. */
  public void refetch() {
    listingsDropped.set(true);
    watch(watchedHolders, watchedResources);
  }

  /** While paused, it reads only what the user newly asks for. */
  public void setPaused(boolean paused) {
    this.paused = paused;
  }

  /** Calls a pool, delivers either the result or the reason for a refusal, and reads all afresh. */
  public <T> void call(PoolKey key, PoolCall<T> call, Consumer<T> done, Consumer<String> refused) {
    worker.execute(
        () -> {
          try {
            // Since the last tick the MBean's name may have changed, or gone to another pool.
            if (!readPools()) {
              throw new IOException("The application cannot be reached.");
            }
            T result = call.on(find(key));
            delivery.execute(() -> done.accept(result));
          } catch (IOException | JMException | RuntimeException e) {
            delivery.execute(() -> refused.accept(reason(e)));
          }
          listingsDropped.set(true);
          if (readPools()) {
            readListings(false);
          }
        });
  }

  /** Ends its thread, without waiting for a call that is under way. */
  @Override
  public void close() {
    worker.shutdownNow();
  }

  /** Runs a task on the polling thread, after all that was asked for before. */
  void enqueue(Runnable task) {
    worker.execute(task);
  }

  void tick() {
    if (!paused && readPools()) {
      readListings(true);
    }
  }

  private boolean readPools() {
    pools.clear();
    try {
      MBeanServerConnection server = target.connection();
      if (server == null) {
        reportDisconnection();
        return false;
      }
      List<PoolFigures> read = RemotePool.readAll(server);
      everConnected = true;
      for (PoolFigures pool : read) {
        pools.put(pool.key, new RemotePool(server, pool));
      }
      long now = clock.getAsLong();
      delivery.execute(() -> listener.poolsRead(now, read));
      return true;
    } catch (IOException e) {
      reportDisconnection();
    } catch (JMException | RuntimeException e) {
      String explanation = Outage.UNREADABLE.explanation + " " + reason(e);
      delivery.execute(() -> listener.poolsUnavailable(Outage.UNREADABLE, explanation));
    }
    return false;
  }

  private void reportDisconnection() {
    Outage whileAlive = everConnected ? Outage.LOST : Outage.NO_JMX;
    Outage outage = target.hasEnded() ? Outage.ENDED : whileAlive;
    delivery.execute(() -> listener.poolsUnavailable(outage, outage.explanation));
  }

  private void readListings(boolean tick) {
    if (listingsDropped.getAndSet(false)) {
      holdersPace.forget();
      resourcesPace.forget();
    }
    PoolKey key = watchedHolders;
    if (key != null && holdersPace.isDue(key, tick, clock.getAsLong())) {
      fetch(key, key, holdersPace, RemotePool::holders, rows -> listener.holdersRead(key, rows));
    }
    ResourceQuery query = watchedResources;
    if (query != null && resourcesPace.isDue(query, tick, clock.getAsLong())) {
      fetch(
          query.pool,
          query,
          resourcesPace,
          pool -> pool.resources(query),
          rows -> listener.resourcesRead(query, rows));
    }
  }

  private <R> void fetch(
      PoolKey key, Object query, Pace pace, PoolCall<Listing<R>> call, Consumer<Listing<R>> sink) {
    long start = clock.getAsLong();
    try {
      Listing<R> listing = call.on(find(key));
      delivery.execute(() -> sink.accept(listing));
    } catch (IOException | InstanceNotFoundException gone) {
      // The next reading of the pools tells what happened. Until then the last rows stay.
      pace.forget();
      return;
    } catch (JMException | RuntimeException e) {
      delivery.execute(() -> sink.accept(Listing.refused(reason(e))));
    }
    pace.fetched(query, start, clock.getAsLong());
  }

  private RemotePool find(PoolKey key) throws InstanceNotFoundException {
    RemotePool pool = pools.get(key);
    if (pool == null) {
      throw new InstanceNotFoundException();
    }
    return pool;
  }

  private static String reason(Throwable failure) {
    if (failure instanceof InstanceNotFoundException) {
      return "The pool is closed.";
    }
    Throwable cause = failure.getCause();
    return cause != null
        ? reason(cause)
        : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }

  private static LongSupplier steadyClock() {
    long offset = System.currentTimeMillis() - NANOSECONDS.toMillis(System.nanoTime());
    return () -> offset + NANOSECONDS.toMillis(System.nanoTime());
  }

  private static Thread newThread(Runnable task) {
    Thread thread = new Thread(task, "rsrc pool poller");
    thread.setDaemon(true);
    return thread;
  }
}
