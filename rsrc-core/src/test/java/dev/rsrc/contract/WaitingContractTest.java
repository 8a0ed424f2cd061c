package dev.rsrc.contract;

import static dev.rsrc.contract.Failures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rsrc.Holder;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.PoolStats;
import dev.rsrc.Resource;
import dev.rsrc.testing.Await;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass(name = "{0}")
@MethodSource("dev.rsrc.contract.Variant#threadSafe")
class WaitingContractTest extends PoolContract {
  private Resource only;

  @BeforeEach
  void exhaust() {
    pool.setMax(1);
    only = allocate("owner");
  }

  @Test
  void freeServesWaitersInTheOrderTheyCame() throws Exception {
    List<Future<Resource>> line = List.of(waiter("first"), waiter("second"), waiter("third"));

    Resource held = only;
    for (Future<Resource> next : line) {
      held.close();
      held = next.get();
      assertThat(pool.holders()).extracting(Holder::name).containsExactly(held.name());
    }
    assertThat(pool.stats())
        .extracting(PoolStats::waiting, PoolStats::refusals, PoolStats::highWater)
        .containsExactly(0L, 0L, 1L);
  }

  @Test
  void raisedMaxServesAsManyAsItAllows() throws Exception {
    Future<Resource> first = waiter("first");
    Future<Resource> second = waiter("second");

    pool.setMax(2);
    assertThat(first.get().name()).isEqualTo("first");
    assertThat(pool.stats().waiting()).isOne();

    pool.setMax(0);
    assertThat(second.get().name()).isEqualTo("second");
  }

  @Test
  void closeWakesEveryWaiter() {
    List<Future<Resource>> line = List.of(waiter("first"), waiter("second"));

    VerifiedPools.closeDespiteLeaks(pool);

    for (Future<Resource> woken : line) {
      assertThatThrownBy(woken::get)
          .cause()
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("closed");
    }
  }

  @Test
  void interruptedWaiterLeavesTheLineAndTakesNothing() {
    waiter("impatient").cancel(true);
    Await.until("it has left", () -> pool.stats().waiting() == 0);

    only.close();

    assertThat(pool.stats().active()).isZero();
  }

  @Test
  void interruptBeforeTheCallIsThrownAndCleared() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> allocate("late", FOREVER)).isInstanceOf(InterruptedException.class);
    assertThat(Thread.interrupted()).isFalse();
  }

  @Test
  void timeOutComesNoSoonerThanAskedFor() {
    Duration timeout = Duration.ofMillis(10);
    long start = System.nanoTime();

    assertRefused(Reason.LIMIT, () -> allocate("late", timeout));

    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(timeout);
  }

  private Future<Resource> waiter(String name) {
    long ahead = pool.stats().waiting();
    Future<Resource> waiter =
        onAnotherThread(() -> allocate(name, Duration.ofSeconds(Long.MAX_VALUE)));
    Await.until(name + " waits", () -> pool.stats().waiting() > ahead);
    return waiter;
  }
}
