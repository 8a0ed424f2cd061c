package dev.rsrc.trust;

import static dev.rsrc.trust.Kind.assertGone;
import static dev.rsrc.trust.Kind.assertWhole;
import static dev.rsrc.trust.Kind.take;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.Resource;
import dev.rsrc.internal.observe.Observers;
import dev.rsrc.testing.Await;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The callbacks that run on the library's own thread, which every pool shares. */
class BackgroundFaultTest {
  private static final Duration SOON = Duration.ofMillis(1);

  @RegisterExtension final Warnings warnings = new Warnings();

  enum Callback {
    HEARTBEAT_SINK,
    IDLE_DESTROYER,
    LEAK_HANDLER
  }

  @ParameterizedTest
  @EnumSource
  void throwingIsLoggedAndBackgroundWorkGoesOn(Callback callback) throws Exception {
    for (Fault fault : Fault.values()) {
      Throwable planted = fault.create();
      try (Scene scene = new Scene(callback, pool -> Fault.raise(planted))) {
        Await.until("it is logged", () -> warnings.include(planted));
        assertBackgroundWorks();
        scene.assertNothingLost();
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void blockingStopsNeitherTheClockNorOtherPools(Callback callback) throws Exception {
    Gate gate = new Gate();
    try (Scene scene = new Scene(callback, pool -> gate.run())) {
      try {
        gate.awaitCaller();
        assertClockRuns();
        assertBackgroundWorks();
        assertClockRuns();
        take(scene.pool, "bystander").close();
      } finally {
        gate.open();
      }
      scene.assertNothingLost();
    }
  }

  @ParameterizedTest
  @EnumSource
  void callingThePoolAndInterruptingTheThreadHarmNothing(Callback callback) throws Exception {
    AtomicBoolean returned = new AtomicBoolean();
    Consumer<Pool<?>> calls =
        pool -> {
          take(pool, "callback").close();
          pool.trim();
          pool.verify();
          Thread.currentThread().interrupt();
          returned.set(pool.printLong().contains("scene"));
        };
    try (Scene scene = new Scene(callback, calls)) {
      Await.until("the callback returns", returned::get);
      assertBackgroundWorks();
      scene.assertNothingLost();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aPoolClosesWhileItsCallbackIsStuck(Callback callback) throws Exception {
    Gate gate = new Gate();
    try (Scene scene = new Scene(callback, pool -> gate.run())) {
      gate.awaitCaller();
      Task.run(scene.pool::close).result();
      assertThat(Pools.all()).doesNotContain(scene.pool);
      assertBackgroundWorks();
    } finally {
      gate.open();
    }
  }

  @Test
  void aSinkMayCloseItsPoolAndItsOwnHeartbeat() {
    Pool<?> pool = Kind.FIXED.open(1);
    AtomicReference<AutoCloseable> heartbeat = new AtomicReference<>();
    AtomicInteger beats = new AtomicInteger();
    Gate started = new Gate();
    heartbeat.set(
        Pools.heartbeat(
            SOON,
            text -> {
              started.run();
              pool.close();
              Task.call(() -> closeNow(heartbeat.get())).result();
              beats.incrementAndGet();
            }));
    started.open();

    Await.until("the sink returns", () -> beats.get() > 0);

    assertGone(pool);
    assertBackgroundWorks();
    assertThat(beats).hasValue(1);
  }

  private static boolean closeNow(AutoCloseable closeable) throws Exception {
    closeable.close();
    return true;
  }

  /** A clock that stands still makes every new resource look as old as the standstill. */
  private static void assertClockRuns() {
    Duration step = Duration.ofMillis(100);
    try (Pool<?> pool = Kind.FIXED.open(2);
        Resource older = take(pool, "older")) {
      Await.until(
          "a new resource is younger than an old one",
          () -> {
            try (Resource younger = take(pool, "younger")) {
              Duration young = pool.resources(younger.name(), 1).get(0).age();
              Duration old = pool.resources(older.name(), 1).get(0).age();
              return old.minus(young).compareTo(step) >= 0;
            }
          });
    }
  }

  private static void assertBackgroundWorks() {
    AtomicInteger destroyed = new AtomicInteger();
    try (Pool<?> other =
        Pools.objects("other", AtomicLong::new)
            .initial(1)
            .max(2)
            .idleTimeout(SOON)
            .destroyer(object -> destroyed.incrementAndGet())
            .build()) {
      Await.until("another pool's idle object expires", () -> destroyed.get() == 1);
      assertWhole(other);
    }
  }

  /** A pool for which the library's thread is about to run the action, once. */
  private static final class Scene implements AutoCloseable {
    final Pool<?> pool;
    private final AtomicReference<Pool<?>> armed = new AtomicReference<>();
    private final Consumer<Pool<?>> action;
    private AutoCloseable heartbeat = () -> {};
    private int leaked;

    Scene(Callback callback, Consumer<Pool<?>> action) {
      this.action = action;
      pool =
          callback == Callback.IDLE_DESTROYER
              ? Pools.objects("scene", AtomicLong::new)
                  .max(4)
                  .idleTimeout(SOON)
                  .destroyer(object -> fire())
                  .build()
              : Kind.FIXED.open("scene", 4);
      armed.set(pool);
      if (callback == Callback.HEARTBEAT_SINK) {
        heartbeat = Pools.heartbeat(SOON, text -> fire());
      } else if (callback == Callback.IDLE_DESTROYER) {
        take(pool, "owner").close();
      } else {
        leak();
      }
    }

    /** A leaked resource is never reclaimed, so it keeps its share of the max. */
    void assertNothingLost() {
      if (leaked == 0) {
        assertWhole(pool);
        return;
      }
      pool.verify();
      try (Resource one = take(pool, "rest");
          Resource two = take(pool, "rest");
          Resource three = take(pool, "rest")) {
        assertThat(one.id()).isNotIn(two.id(), three.id());
        assertThat(Kind.tryTake(pool, "one too many")).isNull();
      }
    }

    @Override
    public void close() {
      Task.call(() -> closeNow(heartbeat)).result();
      pool.close();
      assertThat(pool.stats().active()).isEqualTo(leaked);
    }

    private void leak() {
      pool.onMisuse(leak -> fire());
      Observers.pools().stream()
          .filter(observed -> observed.pool().equals(pool))
          .forEach(observed -> observed.sampleStacks(1));
      take(pool, "dropped");
      leaked = 1;
      Await.until(
          "the dropped handle is found",
          () -> {
            System.gc();
            return armed.get() == null;
          });
    }

    private void fire() {
      Pool<?> target = armed.getAndSet(null);
      if (target != null) {
        action.accept(target);
      }
    }
  }
}
