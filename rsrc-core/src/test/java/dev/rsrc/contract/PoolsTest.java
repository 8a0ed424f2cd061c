package dev.rsrc.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.rsrc.FixedPool;
import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.testing.Await;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(VerifiedPools.class)
class PoolsTest {
  @Test
  void poolsAreListedOldestFirstAndFoundByTheirPresentName() {
    Pool<?> first = Pools.fixed("twin", 8).build();
    Pool<?> second = Pools.objects("twin", Object::new).build();
    assertThat(Pools.find("twin")).containsSame(first);

    first.rename("single");

    assertThat(Pools.all()).endsWith(first, second);
    assertThat(Pools.find("twin")).containsSame(second);
    assertThat(Pools.find("single")).containsSame(first);
  }

  @Test
  void printsCoverEveryOpenPool() {
    Pools.fixed("packets", 8).build().allocate("retry");
    Pools.region("requests").build().allocate("header", 8);

    assertThat(Pools.printShort())
        .containsSubsequence("packets", "\n", "requests")
        .doesNotContain("retry");
    assertThat(Pools.printLong()).containsSubsequence("packets", "retry", "requests", "header");
  }

  @Test
  void heartbeatTellsThePresentCountsUntilItIsClosed() throws Exception {
    FixedPool pool = Pools.fixed("beating", 8).build();
    List<String> beats = new CopyOnWriteArrayList<>();
    AtomicInteger laterBeats = new AtomicInteger();
    Duration period = Duration.ofMillis(1);

    try (AutoCloseable heartbeat = Pools.heartbeat(period, beats::add)) {
      Await.until("it beats", () -> !beats.isEmpty());
      pool.allocate("rx");
      Await.until("a beat has the change", () -> beats.toString().contains(pool.printShort()));
    }

    int atClose = beats.size();
    try (AutoCloseable later = Pools.heartbeat(period, text -> laterBeats.incrementAndGet())) {
      Await.until("another has beaten for a while", () -> laterBeats.get() >= 5);
    }
    assertThat(beats).as("all but a beat that was under way").hasSizeLessThanOrEqualTo(atClose + 1);
  }

  @Test
  void heartbeatNeedsAPositivePeriod() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Pools.heartbeat(Duration.ZERO, text -> {}))
        .withMessageContaining("PT0S");
  }
}
