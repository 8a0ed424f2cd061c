package dev.rsrc.stress.races;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Block;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.testing.Await;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The regions of a tree share a line but not their limits. This takes more threads than a race. */
class SiblingWaitsTest {
  private static final Duration FOREVER = Duration.ofDays(1);

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Region root = Pools.region("root").onHeap().build();
  private final Region full = root.child("full");
  private final Region sibling = root.child("sibling");

  @AfterEach
  void end() {
    root.close();
    threads.shutdown();
  }

  @Test
  void aWaiterAtOneChildsMaxDoesNotHoldUpRequestsToItsSibling() throws InterruptedException {
    fill(full);
    waitFor(full);
    for (int request = 0; request < 200; request++) {
      sibling.allocate("passing", 8, FOREVER).close();
    }
    assertThat(root.stats().waiting()).isEqualTo(1);
  }

  @Test
  void aFreeWakesItsWaiterBehindAnyNumberThatWaitForASibling() throws Exception {
    fill(full);
    Block held = fill(sibling);
    for (int waiter = 0; waiter < 20; waiter++) {
      waitFor(full);
    }
    Future<Block> last = waitFor(sibling);
    held.close();
    assertThat(sibling.stats().waiting()).isZero();
    assertThat(last.get().isLive()).isTrue();
  }

  private static Block fill(Region region) {
    region.setMax(1);
    return region.allocate("held", 8);
  }

  private Future<Block> waitFor(Region region) {
    long before = root.stats().waiting();
    Future<Block> request = threads.submit(() -> region.allocate("waiter", 8, FOREVER));
    Await.until("the request is in line", () -> root.stats().waiting() > before);
    return request;
  }
}
