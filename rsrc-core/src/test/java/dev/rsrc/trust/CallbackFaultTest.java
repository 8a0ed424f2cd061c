package dev.rsrc.trust;

import static dev.rsrc.trust.Kind.assertWhole;
import static dev.rsrc.trust.Kind.take;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.rsrc.BlockPool;
import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.trust.Site.Stage;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every callback that runs on its caller's thread throws, blocks, and calls the pool. */
class CallbackFaultTest {
  @RegisterExtension final Warnings warnings = new Warnings();

  static List<Site> sites() {
    return Site.all();
  }

  static Stream<Arguments> sitesAndFaults() {
    return sites().stream()
        .flatMap(site -> Stream.of(Fault.values()).map(fault -> arguments(site, fault)));
  }

  @ParameterizedTest
  @MethodSource("sitesAndFaults")
  void throwingIsReportedAndLosesNothing(Site site, Fault fault) {
    Throwable planted = fault.create();
    try (Stage stage = site.stage(pool -> Fault.raise(planted))) {
      if (site.report() == Site.Report.THROWN) {
        Throwable thrown = catchThrowable(stage.trigger()::get);
        assertThat(thrown).isNotNull();
        boolean wrapped = fault == Fault.CHECKED && thrown.getCause() != null;
        assertThat(wrapped ? thrown.getCause() : thrown).isSameAs(planted);
      } else if (site.report() == Site.Report.LOGGED) {
        stage.trigger().get();
        assertThat(warnings.include(planted)).as("logged").isTrue();
      } else {
        assertThat(stage.trigger().get()).contains("planted", "\"owner\"");
      }
      assertWhole(stage.pool());
    }
  }

  @ParameterizedTest
  @MethodSource("sites")
  void blockingHoldsUpOnlyItsCaller(Site site) {
    Gate gate = new Gate();
    try (Stage stage = site.stage(pool -> gate.run())) {
      Task<String> caller = Task.call(stage.trigger()::get);
      try {
        gate.awaitCaller();
        Task.run(() -> useEveryOperation(stage.pool())).result();
        assertThat(caller.isDone()).isFalse();
      } finally {
        gate.open();
      }
      caller.result();
      assertWhole(stage.pool());
    }
  }

  @ParameterizedTest
  @MethodSource("sites")
  void callingThePoolWorks(Site site) {
    AtomicBoolean returned = new AtomicBoolean();
    try (Stage stage =
        site.stage(
            pool -> {
              useEveryOperation(pool);
              if (pool instanceof Region region) {
                region.reset();
              }
              returned.set(true);
            })) {
      Task.call(stage.trigger()::get).result();
      assertThat(returned).isTrue();
      assertWhole(stage.pool());
    }
  }

  @ParameterizedTest
  @MethodSource("sites")
  void closingThePoolLeavesNothingBehind(Site site) {
    AtomicBoolean returned = new AtomicBoolean();
    try (Stage stage =
        site.stage(
            pool -> {
              pool.onMisuse(leak -> {});
              pool.close();
              returned.set(true);
            })) {
      Throwable failure = Task.call(stage.trigger()::get).failure();
      if (failure != null) {
        assertThat(failure)
            .isInstanceOf(IllegalStateException.class)
            .hasMessageContaining("closed");
      }
      assertThat(returned).isTrue();
      Kind.assertGone(stage.pool());
    }
  }

  private static void useEveryOperation(Pool<?> pool) {
    take(pool, "bystander").close();
    assertThat(pool.stats().active()).isEqualTo(pool.resources("", 100).size());
    assertThat(pool.holders()).noneMatch(holder -> holder.name().equals("bystander"));
    pool.rename("renamed");
    assertThat(pool.printLong()).contains("renamed");
    assertThat(Pools.printShort()).contains("renamed");
    pool.setMax(1);
    pool.setMax(Site.MAX);
    pool.trim();
    pool.verify();
    if (pool instanceof BlockPool blocks) {
      blocks.setMaxBytes(1);
      blocks.setMaxBytes(0);
      blocks.wipe();
    }
  }
}
