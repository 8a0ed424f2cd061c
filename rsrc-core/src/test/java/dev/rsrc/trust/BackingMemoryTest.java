package dev.rsrc.trust;

import static dev.rsrc.trust.Kind.assertGone;
import static dev.rsrc.trust.Kind.assertWhole;
import static dev.rsrc.trust.Kind.read;
import static dev.rsrc.trust.Kind.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.Lease;
import dev.rsrc.ObjectPool;
import dev.rsrc.Pool;
import dev.rsrc.PoolExhaustedException;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.Resource;
import dev.rsrc.VariablePool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs one program again and again, and fails its first request for memory, then its second, and so
 * on. The memory comes from a source pool, which also shows whether all of it was given back.
 */
class BackingMemoryTest {
  private static final int MAX = 10;
  private static final int LARGE = 40_000;

  enum Layout {
    FIXED,
    FIXED_WITH_INITIAL,
    VARIABLE,
    VARIABLE_CHECKED,
    VARIABLE_WITH_CAPACITY,
    REGION,
    REGION_ON_VARIABLE;

    BlockPool build(BlockPool source) {
      return switch (this) {
        case FIXED -> Pools.fixed("pool", LARGE).increment(2).from(source).max(MAX).build();
        case FIXED_WITH_INITIAL ->
            Pools.fixed("pool", LARGE).initial(MAX).from(source).max(MAX).build();
        case VARIABLE -> Pools.variable("pool").from(source).max(MAX).build();
        case VARIABLE_CHECKED -> Pools.variable("pool").checked().from(source).max(MAX).build();
        case VARIABLE_WITH_CAPACITY ->
            Pools.variable("pool").capacity(1 << 20).from(source).max(MAX).build();
        case REGION, REGION_ON_VARIABLE -> Pools.region("pool").from(source).max(MAX).build();
      };
    }
  }

  enum Failure {
    OUT_OF_MEMORY,
    EXHAUSTED,
    EXCEPTION,
    ERROR;

    Throwable create() {
      return switch (this) {
        case OUT_OF_MEMORY -> new OutOfMemoryError("planted");
        case EXHAUSTED -> new PoolExhaustedException(Reason.FULL, "planted");
        case EXCEPTION -> Fault.EXCEPTION.create();
        case ERROR -> Fault.ERROR.create();
      };
    }
  }

  /** Fails a run of requests. */
  private static final class Plan {
    final AtomicInteger requests = new AtomicInteger();
    final Throwable planted;
    private final int first;
    private int last;

    Plan(Failure failure, int first, int count) {
      planted = failure.create();
      this.first = first;
      last = first + count - 1;
    }

    void request() {
      int number = requests.incrementAndGet();
      if (number >= first && number <= last) {
        Fault.raise(planted);
      }
    }

    /** Returns whether the program got as far as the failure. */
    boolean finish() {
      last = 0;
      return requests.get() >= first;
    }

    /** Returns null if the step failed, which it may do only for the planted cause. */
    <T> T attempt(Callable<T> step) {
      try {
        return step.call();
      } catch (Exception | Error e) {
        Throwable cause = e;
        while (cause.getCause() != null) {
          cause = cause.getCause();
        }
        assertThat(cause).isSameAs(planted);
        return null;
      }
    }
  }

  static Stream<Arguments> cases() {
    return Stream.of(Layout.values())
        .flatMap(layout -> Stream.of(Failure.values()).map(failure -> arguments(layout, failure)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void eachRequestForAChunkFailsInTurn(Layout layout, Failure failure) {
    // Once is often mended by asking for less; for good is not.
    boolean isRefusal = failure == Failure.OUT_OF_MEMORY || failure == Failure.EXHAUSTED;
    for (int count : isRefusal ? List.of(1, 1000) : List.of(1)) {
      int first = 1;
      while (runOnChunks(layout, new Plan(failure, first, count))) {
        first++;
      }
      assertThat(first).as("runs").isGreaterThan(3);
    }
  }

  @ParameterizedTest
  @EnumSource
  void eachCallOfAFactoryFailsInTurn(Failure failure) {
    int first = 1;
    while (runOnObjects(new Plan(failure, first, 1))) {
      first++;
    }
    assertThat(first).as("runs").isGreaterThan(MAX);
  }

  @Test
  void aFactoryThatReturnsNullFailsOneRequest() {
    AtomicInteger calls = new AtomicInteger();
    try (ObjectPool<AtomicLong> pool =
        Pools.objects("pool", () -> calls.incrementAndGet() == 1 ? null : new AtomicLong())
            .max(2)
            .build()) {
      assertThatThrownBy(() -> pool.allocate("owner"))
          .isInstanceOf(NullPointerException.class)
          .hasMessageContaining("factory of pool \"pool\"");
      assertWhole(pool);
    }
  }

  private static boolean runOnChunks(Layout layout, Plan plan) {
    boolean inPieces =
        layout == Layout.FIXED_WITH_INITIAL || layout == Layout.VARIABLE_WITH_CAPACITY;
    // Closing either throws if a chunk was not given back.
    try (BlockPool source = Pools.dynamic("source", (inPieces ? 3 : 8) * LARGE).build();
        BlockPool middle = Pools.variable("middle").from(source).build()) {
      source.onAllocate(chunk -> plan.request());
      List<Pool<?>> before = Pools.all();
      BlockPool pool =
          plan.attempt(() -> layout.build(layout == Layout.REGION_ON_VARIABLE ? middle : source));
      if (pool == null) {
        assertThat(Pools.all()).isEqualTo(before);
        return plan.finish();
      }
      boolean reached;
      try (pool) {
        work(pool, plan);
        assertThat(pool.stats().reservedBytes())
            .isEqualTo(
                (layout == Layout.REGION_ON_VARIABLE ? middle : source).stats().activeBytes());
        reached = plan.finish();
        assertWhole(pool);
      }
      assertGone(pool);
      return reached;
    }
  }

  private static void work(BlockPool pool, Plan plan) {
    BlockPool front = pool instanceof Region region ? region.child("child") : pool;
    List<Block> held = new ArrayList<>();
    for (int index = 1; index < MAX; index++) {
      int size = index % 3 == 0 ? LARGE : 2000 + index;
      boolean timed = index % 2 == 0;
      Block block =
          plan.attempt(
              () -> timed ? front.allocate("w", size, Duration.ZERO) : front.allocate("w", size));
      if (block != null) {
        write(block, block.id());
        held.add(block);
      }
      pool.verify();
    }
    for (Block block : pool instanceof VariablePool ? held : List.<Block>of()) {
      int before = block.size();
      Block grown = plan.attempt(() -> ((VariablePool) pool).resize(block, LARGE + 1000));
      assertThat(block.size()).isEqualTo(grown == null ? before : LARGE + 1000);
      pool.verify();
    }
    assertThat(front.stats().totalAllocations()).isEqualTo(held.size());
    assertThat(held).allMatch(block -> read(block) == block.id(), "keeps its contents");
    held.forEach(Resource::close);
    if (front instanceof Region child) {
      child.close();
    }
  }

  private static boolean runOnObjects(Plan plan) {
    List<AtomicLong> made = new ArrayList<>();
    List<AtomicLong> destroyed = new ArrayList<>();
    ObjectPool.Builder<AtomicLong> builder =
        Pools.objects(
            "pool",
            () -> {
              plan.request();
              made.add(new AtomicLong());
              return made.get(made.size() - 1);
            });
    ObjectPool<AtomicLong> pool =
        plan.attempt(builder.initial(3).increment(3).max(MAX).destroyer(destroyed::add)::build);
    List<Lease<AtomicLong>> held = new ArrayList<>();
    for (int index = 0; pool != null && index < MAX; index++) {
      Stream.ofNullable(plan.attempt(() -> pool.allocate("owner"))).forEach(held::add);
      pool.verify();
    }
    held.forEach(Lease::close);
    boolean reached = plan.finish();
    if (pool != null) {
      assertWhole(pool);
      pool.close();
    }
    assertThat(destroyed).containsExactlyInAnyOrderElementsOf(made);
    return reached;
  }
}
