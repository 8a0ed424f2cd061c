package dev.rsrc.jmx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Block;
import dev.rsrc.FixedPool;
import dev.rsrc.Pools;
import dev.rsrc.testing.Await;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import javax.management.Notification;
import javax.management.NotificationListener;
import javax.management.openmbean.CompositeData;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(OpenPools.class)
class NotificationTest {
  private FixedPool full;
  private Block held;
  private Bean bean;

  @BeforeEach
  void fill() throws Exception {
    full = Pools.fixed("packets", 8).max(1).build();
    held = full.allocate("retry");
    bean = Bean.of(full);
  }

  private void listen(NotificationListener listener) throws Exception {
    Bean.PLATFORM.addNotificationListener(bean.name(), listener, null, null);
  }

  private static long count(Notification notification) {
    return (Long) ((CompositeData) notification.getUserData()).get("count");
  }

  private static List<Notification> takeUntil(long total, BlockingQueue<Notification> received)
      throws InterruptedException {
    List<Notification> taken = new ArrayList<>();
    while (taken.stream().mapToLong(NotificationTest::count).sum() < total) {
      taken.add(received.take());
    }
    assertThat(taken.stream().mapToLong(NotificationTest::count).sum()).isEqualTo(total);
    return taken;
  }

  @Test
  void aRefusalNamesTheHoldersAndComesOnAnotherThread() throws Exception {
    CompletableFuture<Thread> sender = new CompletableFuture<>();
    listen((notification, handback) -> sender.complete(Thread.currentThread()));
    BlockingQueue<Notification> received = bean.subscribe();

    full.tryAllocate("rx");

    Notification notification = received.take();
    assertThat(notification.getType()).isEqualTo("dev.rsrc.limitReached");
    assertThat(notification.getSource()).isEqualTo(bean.name());
    assertThat(notification.getMessage()).contains("\"packets\"", "\"rx\"", "\"retry\" 1");
    assertThat(
            ((CompositeData) notification.getUserData())
                .getAll(new String[] {"poolId", "pool", "count"}))
        .containsExactly(full.id(), "packets", 1L);
    assertThat(sender.get()).isNotSameAs(Thread.currentThread());
  }

  @Test
  void theOverviewRepeatsEveryTypeOfEveryPool() throws Exception {
    BlockingQueue<Notification> received = Bean.overview().subscribe();

    Pools.variable("small").capacity(64).build().tryAllocate("rx", 1_000);
    assertThat(received.take().getType()).isEqualTo("dev.rsrc.outOfMemory");
    full.tryAllocate("rx");
    assertThat(received.take().getType()).isEqualTo("dev.rsrc.limitReached");
    full.onMisuse(misuse -> {});
    held.close();
    held.close();
    assertThat(received.take().getType()).isEqualTo("dev.rsrc.misuse");
    full.rename("frames");
    Notification renamed = received.take();
    assertThat(renamed.getType()).isEqualTo("dev.rsrc.settingChanged");
    assertThat(renamed.getMessage()).contains("packets", "frames");
  }

  @Test
  void aStormIsSummedUpAndNothingIsLost() throws Exception {
    BlockingQueue<Notification> received = bean.subscribe();

    IntStream.range(0, 200_000).parallel().forEach(i -> full.tryAllocate("rx"));

    List<Notification> taken = takeUntil(200_000, received);
    for (int i = 1; i < taken.size(); i++) {
      assertThat(taken.get(i).getTimeStamp() - taken.get(i - 1).getTimeStamp()).isGreaterThan(900);
    }
    assertThat(taken)
        .anyMatch(sum -> sum.getMessage().contains("And " + (count(sum) - 1) + " more since"));
  }

  @Test
  void quickChangesAreEachSpelledOut() throws Exception {
    BlockingQueue<Notification> received = bean.subscribe();

    full.setMax(111);
    full.setMaxBytes(222_222);
    bean.call("sampleStacks", 333);

    assertThat(takeUntil(3, received).stream().flatMap(n -> n.getMessage().lines()))
        .satisfiesExactly(
            line -> assertThat(line).contains("111"),
            line -> assertThat(line).contains("222222"),
            line -> assertThat(line).contains("333"));
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void throwUnchecked(Throwable any) throws T {
    throw (T) any;
  }

  private void assertSoundAndFillable() {
    full.verify();
    held.close();
    assertThat(full.tryAllocate("again")).isNotNull();
  }

  @Test
  void aListenerThatThrowsStopsNeitherOthersNorLaterNotifications() throws Exception {
    for (Throwable failure :
        List.of(
            new IllegalStateException("on purpose"),
            new StackOverflowError("on purpose"),
            new IOException("on purpose"))) {
      failure.setStackTrace(new StackTraceElement[0]);
      listen((notification, handback) -> throwUnchecked(failure));
    }
    BlockingQueue<Notification> received = bean.subscribe();

    full.tryAllocate("first");
    assertThat(received.take().getMessage()).contains("first");
    full.tryAllocate("second");
    assertThat(received.take().getMessage()).contains("second");
    assertSoundAndFillable();
  }

  @Test
  void aListenerThatBlocksStopsNeitherThePoolNorItsClockNorOtherBeans() throws Exception {
    Semaphore entered = new Semaphore(0);
    CompletableFuture<Void> released = new CompletableFuture<>();
    listen(
        (notification, handback) -> {
          entered.release();
          released.join();
        });
    BlockingQueue<Notification> received = bean.subscribe();
    try {
      full.tryAllocate("rx");
      entered.acquire();

      for (int i = 0; i < 1_000; i++) {
        assertThat(full.tryAllocate("rx")).isNull();
      }
      held.close();
      full.allocate("young");
      Await.until(
          "the block ages",
          () -> full.holders().get(0).age().compareTo(Duration.ofMillis(100)) > 0);
      BlockingQueue<Notification> elsewhere = Bean.overview().subscribe();
      full.tryAllocate("rx");
      assertThat(elsewhere.take().getType()).isEqualTo("dev.rsrc.limitReached");
    } finally {
      released.complete(null);
    }
    assertThat(takeUntil(1_002, received)).hasSize(2);
    full.verify();
  }

  @Test
  void aListenerThatBlocksIsNotCalledAgainForOtherPools() throws Exception {
    Semaphore entered = new Semaphore(0);
    CompletableFuture<Void> released = new CompletableFuture<>();
    NotificationListener stuck =
        (notification, handback) -> {
          entered.release();
          released.join();
        };
    Bean.PLATFORM.addNotificationListener(Bean.overview().name(), stuck, null, null);
    BlockingQueue<Notification> received = bean.subscribe();
    try {
      for (int i = 0; i < 50; i++) {
        Pools.fixed("pool " + i, 8).build().setMax(1);
      }
      entered.acquire();
      full.tryAllocate("rx");
      received.take();

      assertThat(entered.availablePermits()).isZero();
    } finally {
      released.complete(null);
    }
    entered.acquire(50);
  }

  @Test
  void aListenerMayCallThePoolBack() throws Exception {
    CompletableFuture<Block> allocated = new CompletableFuture<>();
    listen(
        (notification, handback) -> {
          if (notification.getType().equals("dev.rsrc.limitReached")) {
            full.setMax(2);
            full.rename("grown");
            allocated.complete(full.allocate("listener"));
          }
        });

    full.tryAllocate("rx");

    assertThat(allocated.get().isLive()).isTrue();
    assertThat(Bean.of(full).name()).hasToString("dev.rsrc:type=Pool,name=grown");
    assertSoundAndFillable();
  }

  @Test
  void aListenerMayCloseTheLastPool() throws Exception {
    CompletableFuture<Void> closed = new CompletableFuture<>();
    listen(
        (notification, handback) -> {
          held.close();
          full.close();
          closed.complete(null);
        });

    full.tryAllocate("rx");

    closed.get();
    assertThat(Bean.allOfRsrc()).isEmpty();
    fill();
    BlockingQueue<Notification> received = Bean.overview().subscribe();
    full.tryAllocate("later");
    assertThat(received.take().getMessage()).contains("later");
  }

  @Test
  void aSampledHandleThatIsDroppedIsReportedAsALeak() throws Exception {
    full.setMax(0);
    bean.call("sampleStacks", 1);
    BlockingQueue<Notification> received = bean.subscribe();

    full.allocate("forgotten");
    Await.until(
        "the handle is collected",
        () -> {
          System.gc();
          return !received.isEmpty();
        });

    Notification leak = received.take();
    assertThat(leak.getType()).isEqualTo("dev.rsrc.misuse");
    assertThat(leak.getMessage()).contains("forgotten");
    assertThat(full.stats().active()).isEqualTo(2);
  }
}
