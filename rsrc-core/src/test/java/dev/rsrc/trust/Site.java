package dev.rsrc.trust;

import static dev.rsrc.trust.Kind.SIZE;
import static dev.rsrc.trust.Kind.take;
import static dev.rsrc.trust.Kind.tryTake;

import dev.rsrc.BlockPool;
import dev.rsrc.Lease;
import dev.rsrc.ObjectPool;
import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.Resource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A place where a pool runs its user's code on the caller's thread, and a way to get there.
 *
 * @param report where a failure of that code must show
 */
record Site(String name, Report report, Function<Runnable, Stage> staging) {
  static final int MAX = 8;

  enum Report {
    THROWN,
    LOGGED,
    PRINTED
  }

  /**
   * A pool that is ready for its callback.
   *
   * @param trigger reaches the callback, leaves nothing live, and returns what it printed
   * @param source what the pool draws from, or null
   */
  record Stage(Pool<?> pool, Supplier<String> trigger, BlockPool source) implements AutoCloseable {
    Stage(Pool<?> pool, Runnable trigger) {
      this(pool, silent(trigger), null);
    }

    @Override
    public void close() {
      pool.close();
      Kind.assertGone(pool);
      if (source != null) {
        source.close();
        Kind.assertGone(source);
      }
    }
  }

  /** Sets a pool up so that the trigger runs the callback exactly once. */
  Stage stage(Consumer<Pool<?>> callback) {
    AtomicReference<Pool<?>> armed = new AtomicReference<>();
    Stage stage =
        staging.apply(
            () -> {
              Pool<?> pool = armed.getAndSet(null);
              if (pool != null) {
                callback.accept(pool);
              }
            });
    armed.set(stage.pool);
    return stage;
  }

  @Override
  public String toString() {
    return name;
  }

  static List<Site> all() {
    List<Site> sites = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      addHelpers(sites, kind.name(), () -> kind.open(MAX));
    }
    addHelpers(sites, "checked", () -> Pools.variable("checked").checked().max(MAX).build());
    addHelpers(sites, "wiped", () -> Pools.fixed("wiped", SIZE).wiped().max(MAX).build());
    addObjectCallbacks(sites);
    addRegionCallbacks(sites);
    sites.add(new Site("onOutOfMemory", Report.THROWN, Site::outOfMemory));
    addSourceHelpers(sites);
    return sites;
  }

  static BlockPool drawingFrom(BlockPool source, Kind kind) {
    return switch (kind) {
      case FIXED -> Pools.fixed("borrower", SIZE).from(source).max(MAX).build();
      case VARIABLE -> Pools.variable("borrower").from(source).max(MAX).build();
      case REGION -> Pools.region("borrower").from(source).max(MAX).build();
      case DYNAMIC, OBJECT -> throw new IllegalArgumentException(kind + " has no source");
    };
  }

  private static void addHelpers(List<Site> sites, String kind, Supplier<Pool<?>> pools) {
    sites.add(
        new Site(
            "onAllocate, " + kind,
            Report.THROWN,
            callback -> {
              Pool<?> pool = pools.get();
              pool.onAllocate(resource -> callback.run());
              return new Stage(pool, () -> cycle(pool));
            }));
    sites.add(
        new Site(
            "onFree, " + kind,
            Report.THROWN,
            callback -> {
              Pool<?> pool = pools.get();
              pool.onFree(resource -> callback.run());
              return new Stage(pool, () -> cycle(pool));
            }));
    sites.add(new Site("onPrint, " + kind, Report.PRINTED, call -> printing(pools.get(), call)));
    sites.add(
        new Site(
            "onMisuse, " + kind,
            Report.THROWN,
            callback -> {
              Pool<?> pool = pools.get();
              Resource freed = take(pool, "owner");
              freed.close();
              pool.onMisuse(misuse -> callback.run());
              return new Stage(pool, freed::close);
            }));
  }

  private static Stage printing(Pool<?> pool, Runnable callback) {
    Resource shown = take(pool, "owner");
    pool.onPrint(
        resource -> {
          callback.run();
          return "contents";
        });
    Supplier<String> trigger =
        () -> {
          String text = pool.printLong();
          freeIfLive(shown);
          return text;
        };
    return new Stage(pool, trigger, null);
  }

  private static void addObjectCallbacks(List<Site> sites) {
    sites.add(new Site("factory", Report.THROWN, callback -> factory(1, callback)));
    sites.add(new Site("factory, late in a batch", Report.THROWN, call -> factory(3, call)));
    sites.add(
        new Site(
            "validator",
            Report.THROWN,
            callback -> {
              Pool<?> pool =
                  objects()
                      .initial(2)
                      .validator(
                          object -> {
                            callback.run();
                            return true;
                          })
                      .build();
              return new Stage(pool, () -> cycle(pool));
            }));
    addDestroyer(sites, "discard", pool -> ((Lease<?>) take(pool, "owner")).discard());
    addDestroyer(sites, "trim", Pool::trim);
    addDestroyer(
        sites,
        "a lowered max",
        pool -> {
          pool.setMax(2);
          pool.setMax(MAX);
        });
  }

  private static Stage factory(int batch, Runnable callback) {
    AtomicLong calls = new AtomicLong();
    Supplier<AtomicLong> factory =
        () -> {
          if (calls.incrementAndGet() == batch) {
            callback.run();
          }
          return new AtomicLong();
        };
    Pool<?> pool = Pools.objects("objects", factory).increment(batch).max(MAX).build();
    return new Stage(pool, () -> cycle(pool));
  }

  private static void addDestroyer(List<Site> sites, String cause, Consumer<Pool<?>> trigger) {
    sites.add(
        new Site(
            "destroyer, by " + cause,
            Report.LOGGED,
            callback -> {
              Pool<?> pool = objects().initial(3).destroyer(object -> callback.run()).build();
              return new Stage(pool, () -> trigger.accept(pool));
            }));
  }

  private static void addRegionCallbacks(List<Site> sites) {
    for (boolean inChild : List.of(false, true)) {
      for (boolean cleanup : List.of(false, true)) {
        sites.add(
            new Site(
                (cleanup ? "cleanup" : "onFree") + (inChild ? ", closing a child" : ", in a reset"),
                Report.THROWN,
                callback -> {
                  Region root = (Region) Kind.REGION.open(MAX);
                  Region region = inChild ? root.child("child") : root;
                  take(region, "first");
                  if (cleanup) {
                    region.attach("cleanup", callback::run);
                  } else {
                    region.onFree(block -> callback.run());
                  }
                  take(region.child("newest"), "second");
                  return new Stage(root, inChild ? region::close : region::reset);
                }));
      }
    }
  }

  private static Stage outOfMemory(Runnable callback) {
    BlockPool pool = Pools.variable("small").capacityFor(MAX, SIZE).max(MAX).build();
    pool.onOutOfMemory(
        (asked, bytes) -> {
          callback.run();
          return true;
        });
    return new Stage(pool, () -> freeIfLive(pool.tryAllocate("too large", 2 * MAX * SIZE)));
  }

  private static void addSourceHelpers(List<Site> sites) {
    for (boolean onFree : List.of(false, true)) {
      sites.add(
          new Site(
              (onFree ? "onFree" : "onAllocate") + " of a source pool",
              onFree ? Report.LOGGED : Report.THROWN,
              callback -> {
                BlockPool source = Pools.dynamic("source").build();
                BlockPool pool = drawingFrom(source, Kind.VARIABLE);
                source.onAllocate(onFree ? null : block -> callback.run());
                source.onFree(onFree ? block -> callback.run() : null);
                Runnable trigger =
                    () -> {
                      cycle(pool);
                      pool.trim();
                    };
                return new Stage(pool, silent(trigger), source);
              }));
    }
  }

  private static ObjectPool.Builder<AtomicLong> objects() {
    return Pools.objects("objects", AtomicLong::new).max(MAX);
  }

  private static void cycle(Pool<?> pool) {
    freeIfLive(tryTake(pool, "owner"));
  }

  // A callback may have ended the region that it was in.
  private static void freeIfLive(Resource resource) {
    if (resource != null && resource.isLive()) {
      resource.close();
    }
  }

  private static Supplier<String> silent(Runnable trigger) {
    return () -> {
      trigger.run();
      return "";
    };
  }
}
