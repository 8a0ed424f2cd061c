package dev.rsrc.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.rsrc.Block;
import dev.rsrc.FixedPool;
import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.Resource;
import dev.rsrc.VariablePool;
import dev.rsrc.internal.observe.ObservedPool;
import dev.rsrc.internal.observe.Observers;
import java.util.Arrays;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;

/** Runs the nested classes, which are a user's tests, in a JUnit engine of their own. */
class NoLeaksTest {
  private static final String PASSED = "passed";
  private static final Map<String, String> PARALLEL =
      Map.of(
          "junit.jupiter.execution.parallel.enabled", "true",
          "junit.jupiter.execution.parallel.mode.default", "concurrent",
          "junit.jupiter.execution.parallel.config.strategy", "fixed",
          "junit.jupiter.execution.parallel.config.fixed.parallelism", "4");

  // Keeps the handles, so that the collector does not get these leaks into the build's log.
  private static final Queue<Resource> KEPT = new ConcurrentLinkedQueue<>();

  private static FixedPool shared;

  @BeforeEach
  void openPool() {
    shared = Pools.fixed("shared", 100).build();
    shared.onAllocate(KEPT::add);
  }

  @AfterEach
  void closePools() {
    for (int i = Pools.all().size() - 1; i >= 0; i--) {
      Pool<?> pool = Pools.all().get(i);
      pool.onMisuse(leak -> {});
      pool.close();
    }
  }

  @NoLeaks(graceMillis = 0)
  static class Leaky {
    @Test
    void twoPlaces() {
      shared.allocate("rx").rename("retry");
      for (int i = 0; i < 3; i++) {
        enqueue();
      }
    }

    private void enqueue() {
      shared.allocate("queue");
    }

    @Test
    void ownPool() {
      KEPT.add(Pools.objects("cursors", Object::new).build().allocate("line\nbreak"));
    }

    @Test
    void otherThread() {
      CompletableFuture.runAsync(() -> shared.allocate("worker")).join();
    }

    @Test
    void hushedClose() {
      try (FixedPool pool = Pools.fixed("hushed", 8).build()) {
        pool.onMisuse(leak -> {});
        pool.allocate("left");
      }
    }

    @Test
    void openRegion() {
      Pools.region("requests").build().child("request").allocate("header", 8);
    }

    @Test
    void manyNames() {
      for (int i = 0; i < 1000; i++) {
        shared.allocate("name " + i);
      }
    }

    @Test
    void failing() {
      shared.allocate("abandoned");
      throw new AssertionError("its own failure");
    }

    @Test
    void innocent() {
      shared.allocate("brief").close();
    }
  }

  @Test
  void leaksAreListedByNameWithTheirStacksMostFirst() {
    assertThat(run(Map.of(), Leaky.class).get("twoPlaces()"))
        .matches(
            """
            The test left 4 resources live\\.

            "queue" holds 3 \\(300 B\\) of pool "shared", allocated
            \tat .*Leaky.enqueue\\(NoLeaksTest.java:\\d+\\)
            \tat .*Leaky.twoPlaces\\(NoLeaksTest.java:\\d+\\)

            "retry" holds 1 \\(100 B\\) of pool "shared", allocated
            \tat .*Leaky.twoPlaces\\(NoLeaksTest.java:\\d+\\)""");
  }

  @Test
  void everyKindOfLeakFailsItsOwnTestAndNoOther() {
    Map<String, String> results = run(Map.of(), Leaky.class);
    assertThat(results.get("ownPool()"))
        .contains("1 resource live", "\"line\\nbreak\" holds 1 of pool \"cursors\"", ".ownPool(");
    assertThat(results.get("otherThread()")).contains("1 resource live", "\"worker\"");
    assertThat(results.get("hushedClose()")).contains("1 resource live", ".hushedClose(");
    assertThat(results.get("openRegion()")).contains("\"request/header\"", ".openRegion(");
    assertThat(results.get("manyNames()")).contains("1000 resources").endsWith("and 980 more.");
    assertThat(results.get("failing()")).startsWith("its own failure").contains("\"abandoned\"");
    assertThat(results.get("innocent()")).isEqualTo(PASSED);
  }

  @NoLeaks(except = "cache")
  static class Tidy {
    private Block fixture;

    @BeforeEach
    void allocate() {
      fixture = shared.allocate("fixture");
    }

    @AfterEach
    void free() {
      fixture.close();
    }

    @Test
    void closedRegion() {
      try (Region region = Pools.region("region").build()) {
        region.allocate("ends with it", 8);
      }
    }

    @Test
    void chunkOfAnOpenPool() {
      VariablePool source = Pools.variable("source").build();
      Pools.fixed("drawn", 8).from(source).build().allocate("brief").close();
    }

    @Test
    @NoLeaks(graceMillis = 90_000)
    void freedLaterByAnotherThread() {
      Block block = shared.allocate("in flight");
      CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS).execute(block::close);
    }

    @Nested
    class Inner {
      @Test
      void exceptedByTheOuterClass() {
        shared.allocate("cache");
      }
    }
  }

  @Test
  void whatIsNoLeakPasses() {
    shared.allocate("there before");
    Map<String, String> results = run(Map.of(), Tidy.class);
    assertThat(results)
        .hasSize(4)
        .allSatisfy((test, r) -> assertThat(r).as(test).isEqualTo(PASSED));
  }

  @Test
  void stackSamplingIsPutBack() {
    ObservedPool observed = Observers.pools().get(0);
    observed.sampleStacks(7);
    run(Map.of(), Leaky.class);
    assertThat(observed.stackSampling()).isEqualTo(7);
    assertThat(Observers.pools().get(1).stackSampling()).isZero();
  }

  static class Misconfigured {
    @Test
    @NoLeaks(graceMillis = -5)
    void test() {}
  }

  @Test
  void negativeGraceIsRefused() {
    assertThat(run(Map.of(), Misconfigured.class).get("test()")).contains("graceMillis", "-5");
  }

  static class Unannotated {
    @RepeatedTest(value = 12, name = "unannotated {currentRepetition}")
    void holdsABlockForAWhile() throws InterruptedException {
      try (Block block = shared.allocate("bystander")) {
        Thread.sleep(5); // Makes an overlap likely, if one is possible.
      }
    }

    @Test
    void forgetful() {
      shared.allocate("forgotten");
    }
  }

  static class AnnotatedMethod {
    @NoLeaks(graceMillis = 0)
    @RepeatedTest(value = 12, name = "annotated {currentRepetition}")
    void holdsABlockForAWhile() throws InterruptedException {
      new Unannotated().holdsABlockForAWhile();
    }
  }

  @Test
  void annotatedTestsAreNotBlamedForThoseThatRunInParallel() {
    Map<String, String> results = run(PARALLEL, Unannotated.class, AnnotatedMethod.class);
    assertThat(results.values()).hasSize(25).containsOnly(PASSED);
  }

  @Test
  void autodetectionChecksEveryTestAndBlamesOnlyTheGuiltyInParallel() {
    Map<String, String> settings = new TreeMap<>(PARALLEL);
    settings.put("junit.jupiter.extensions.autodetection.enabled", "true");
    Map<String, String> results = run(settings, Unannotated.class);
    assertThat(results.remove("forgetful()")).contains("1 resource live", "\"forgotten\"");
    assertThat(results.values()).hasSize(12).containsOnly(PASSED);
  }

  /** For each test, that it passed, or the messages of its failure. */
  private static Map<String, String> run(Map<String, String> settings, Class<?>... classes) {
    Map<String, String> results = new TreeMap<>();
    EngineTestKit.engine("junit-jupiter")
        .configurationParameters(settings)
        .selectors(
            Arrays.stream(classes).map(c -> selectClass(c)).toArray(DiscoverySelector[]::new))
        .execute()
        .testEvents()
        .finished()
        .stream()
        .forEach(
            event ->
                results.put(
                    event.getTestDescriptor().getDisplayName(),
                    event
                        .getRequiredPayload(TestExecutionResult.class)
                        .getThrowable()
                        .map(e -> e.getMessage() + String.join("", suppressed(e)))
                        .orElse(PASSED)));
    return results;
  }

  private static String[] suppressed(Throwable failure) {
    return Arrays.stream(failure.getSuppressed()).map(Throwable::getMessage).toArray(String[]::new);
  }
}
