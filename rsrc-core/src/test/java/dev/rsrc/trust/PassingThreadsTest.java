package dev.rsrc.trust;

import static dev.rsrc.trust.Children.usedHeap;
import static dev.rsrc.trust.Kind.assertWhole;
import static dev.rsrc.trust.Kind.read;
import static dev.rsrc.trust.Kind.take;
import static dev.rsrc.trust.Kind.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Pool;
import dev.rsrc.Region;
import dev.rsrc.Resource;
import dev.rsrc.testing.Await;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Threads come and go. Nothing stays behind with them, and nothing of them stays behind. */
class PassingThreadsTest {
  private static final int MAX = 64;

  @ParameterizedTest
  @EnumSource
  void nothingIsStrandedWithAThreadThatIdlesOrEnds(Kind kind) {
    try (Pool<?> pool = kind.open(MAX)) {
      List<Gate> gates = Stream.generate(Gate::new).limit(4).toList();
      List<Task<Boolean>> idlers =
          gates.stream()
              .map(
                  gate ->
                      Task.run(
                          () -> {
                            useAlone(pool);
                            gate.run();
                            useAlone(pool);
                          }))
              .toList();
      gates.forEach(Gate::awaitCaller);
      assertWhole(pool);
      gates.forEach(Gate::open);
      idlers.forEach(Task::result);
      assertWhole(pool);
    }
  }

  @Test
  void aPoolKeepsNoThreadReachable() throws InterruptedException {
    try (Pool<?> pool = Kind.FIXED.open(MAX)) {
      WeakReference<Thread> ended = useOnAThread(pool);
      Await.until(
          "the thread is collected",
          () -> {
            System.gc();
            return ended.refersTo(null);
          });
      assertWhole(pool);
    }
  }

  @Test
  @Tag("java25")
  void aHundredThousandVirtualThreadsAreAllServedAndLeaveNothing() {
    Children.run(Crowd.class, List.of("-Xmx512m"));
  }

  static final class Crowd {
    private static final int THREADS = 100_000;

    public static void main(String[] args) throws Exception {
      // First a few, so that what the JDK sets up once is not measured.
      serve(Kind.FIXED, 100);
      for (Kind kind : Kind.values()) {
        serve(kind, kind == Kind.FIXED ? THREADS : THREADS / 50);
      }
    }

    private static void serve(Kind kind, int threads) throws Exception {
      try (Pool<?> pool = kind.open(MAX)) {
        long before = usedHeap();
        AtomicInteger served = new AtomicInteger();
        ExecutorService executor =
            (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        // Every resource is out at first, so that there really is a line.
        List<Resource> held = Stream.generate(() -> take(pool, "first")).limit(MAX).toList();
        for (int index = 0; index < threads; index++) {
          executor.execute(() -> borrowOnce(pool, served));
          if (index == threads / 10) {
            Await.until("they wait", () -> pool.stats().waiting() > threads / 10);
            held.forEach(Resource::close);
          }
        }
        ((AutoCloseable) executor).close();

        assertThat(served).hasValue(threads);
        assertThat(pool.stats().highWater()).isEqualTo(MAX);
        assertThat(pool.stats().refusals()).isZero();
        if (pool instanceof Region region) {
          region.reset();
          region.trim();
        }
        // The JDK keeps up to 2 MiB of its own. One small object for each thread would add 4 more.
        assertThat(usedHeap() - before).as("heap left by " + kind).isLessThan(3 << 20);
        assertWhole(pool);
      }
    }

    @SuppressWarnings("ThreadPriorityCheck") // It makes the thread leave its carrier.
    private static void borrowOnce(Pool<?> pool, AtomicInteger served) {
      try (Resource resource = take(pool, "visitor", Task.FOREVER)) {
        write(resource, resource.id());
        Thread.yield();
        served.addAndGet(read(resource) == resource.id() ? 1 : 0);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }

  private static WeakReference<Thread> useOnAThread(Pool<?> pool) throws InterruptedException {
    Thread thread = new Thread(() -> useAlone(pool));
    thread.start();
    thread.join();
    return new WeakReference<>(thread);
  }

  /** For long enough that the pool would favour this thread. */
  private static void useAlone(Pool<?> pool) {
    for (int round = 0; round < 3000; round++) {
      take(pool, "passer").close();
    }
  }
}
