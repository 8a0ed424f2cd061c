package dev.rsrc.visualvm.jmx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.FixedPool;
import dev.rsrc.Pools;
import dev.rsrc.testing.Await;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import javax.management.MBeanServerConnection;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Polls real pools through this JVM's MBean server, with ticks and a clock of the test's own. */
class PollerTest implements Target, PoolListener {
  private final AtomicLong clock = new AtomicLong();
  private final Poller poller = new Poller(this, this, Runnable::run, clock::get);
  private final List<String> heard = new CopyOnWriteArrayList<>();
  private final Set<Thread> callers = ConcurrentHashMap.newKeySet();
  private volatile List<PoolFigures> pools;
  private volatile Listing<LiveResource> resources;
  private volatile boolean connected = true;
  private volatile boolean ended;
  private volatile Interference interference = method -> {};

  private interface Interference {
    void before(String method) throws Exception;
  }

  @AfterEach
  void close() {
    poller.close();
    Pools.all()
        .forEach(
            pool -> {
              pool.onMisuse(leak -> {});
              pool.close();
            });
  }

  @Test
  void poolsThatComeLaterAppear() {
    assertThat(tick()).containsExactly("pools []");
    open("packets").allocate("rx");
    assertThat(tick()).containsExactly("pools [packets 1]");
  }

  @Test
  void tellsNoConnectionFromALostOneAndFromTheEnd() {
    connected = false;
    assertThat(tick()).containsExactly("NO_JMX");
    connected = true;
    assertThat(tick()).containsExactly("pools []");
    interference =
        method -> {
          throw new IOException("reset");
        };
    assertThat(tick()).containsExactly("LOST");
    ended = true;
    assertThat(tick()).containsExactly("ENDED");
  }

  @Test
  void goesOnAfterAReplyThatItCannotRead() {
    interference =
        method -> {
          throw new ClassCastException("another shape");
        };
    assertThat(tick()).containsExactly("UNREADABLE");
    interference = method -> {};
    assertThat(tick()).containsExactly("pools []");
  }

  @Test
  void fetchesOnlyTheListingsThatAreWatched() {
    PoolKey key = openAndRead("rx", "retry");

    poller.watch(key, new ResourceQuery(key, "re", false));
    assertThat(settle()).containsExactly("holders 2", "resources [retry]");
    poller.watch(key, null);
    assertThat(tick()).containsExactly("pools [packets 2]", "holders 2");
    poller.watch(null, null);
    assertThat(tick()).containsExactly("pools [packets 2]");
  }

  @Test
  void saysHowManyResourcesItLeftOut() {
    FixedPool pool = open("packets");
    for (int i = 0; i < 1234; i++) {
      pool.allocate("rx");
    }
    tick();
    poller.watch(null, new ResourceQuery(pools.get(0).key, "", false));
    settle();

    assertThat(resources.rows).hasSize(1000);
    assertThat(resources.omitted).isEqualTo(234);
  }

  @Test
  void restsNineTimesAsLongAsAListingTook() {
    PoolKey key = openAndRead("rx");
    interference = method -> clock.addAndGet(method.equals("invoke") ? 1000 : 0);
    poller.watch(null, new ResourceQuery(key, "", false));
    assertThat(settle()).containsExactly("resources [rx]");

    clock.addAndGet(8999);
    assertThat(tick()).containsExactly("pools [packets 1]");
    clock.addAndGet(1);
    assertThat(tick()).contains("resources [rx]");
    poller.watch(null, new ResourceQuery(key, "other", false));
    assertThat(settle()).containsExactly("resources []");
  }

  @Test
  void pausedReadsOnlyWhatIsNewlyAskedFor() {
    PoolKey key = openAndRead("rx");
    poller.setPaused(true);

    poller.watch(key, null);
    assertThat(tick()).containsExactly("holders 1");
    poller.watch(key, null);
    assertThat(tick()).isEmpty();
    poller.refetch();
    assertThat(settle()).containsExactly("holders 1");
    poller.setPaused(false);
    assertThat(tick()).containsExactly("pools [packets 1]", "holders 1");
  }

  @Test
  void callReachesThePoolThatWasMeantAfterItsNameWentToAnother() {
    FixedPool meant = open("packets");
    tick();
    PoolKey key = pools.get(0).key;
    meant.rename("renamed");
    FixedPool other = open("packets");

    assertThat(call(key, pool -> pool.setMax(5))).contains("done 0");

    assertThat(meant.stats().max()).isEqualTo(5);
    assertThat(other.stats().max()).isZero();
    assertThat(pools).extracting(pool -> pool.max).containsExactly(5L, 0L);
  }

  @Test
  void refusalCarriesTheApplicationsOwnReason() {
    PoolKey key = openAndRead("rx");

    assertThat(call(key, pool -> pool.setMax(-7)))
        .anySatisfy(
            line ->
                assertThat(line).startsWith("refused").contains("-7").doesNotContain("Exception"));
    connected = false;
    assertThat(call(key, RemotePool::trim)).contains("refused The application cannot be reached.");
  }

  @Test
  void readOnlyRoleStillSeesHolders() {
    PoolKey key = openAndRead("rx");
    interference =
        method -> {
          if (method.equals("invoke")) {
            throw new SecurityException("Access denied!");
          }
        };

    poller.watch(key, new ResourceQuery(key, "", false));

    assertThat(settle()).containsExactly("holders 1", "resources []");
    assertThat(resources.refusal).isEqualTo("Access denied!");
    assertThat(call(key, RemotePool::trim)).contains("refused Access denied!");
  }

  @Test
  void stuckApplicationBlocksOnlyThePollersThreadWhichEndsWithIt() {
    PoolKey key = openAndRead("rx");
    CompletableFuture<Void> stuck = new CompletableFuture<>();
    interference =
        method -> {
          stuck.complete(null);
          new CompletableFuture<>().get();
        };
    poller.start();
    stuck.join();

    poller.watch(key, new ResourceQuery(key, "", false));
    poller.call(key, RemotePool::trim, done -> {}, refused -> {});
    poller.close();

    assertThat(callers).hasSize(1).doesNotContain(Thread.currentThread());
    Await.until("the thread ends", () -> callers.stream().noneMatch(Thread::isAlive));
  }

  private static FixedPool open(String name) {
    return Pools.fixed(name, 8).onHeap().build();
  }

  private PoolKey openAndRead(String... holders) {
    FixedPool pool = open("packets");
    List.of(holders).forEach(pool::allocate);
    tick();
    return pools.get(0).key;
  }

  private List<String> call(PoolKey key, PoolCall<Long> call) {
    poller.call(key, call, done -> heard.add("done " + done), why -> heard.add("refused " + why));
    return settle();
  }

  private List<String> tick() {
    poller.enqueue(poller::tick);
    return settle();
  }

  /** What was heard since the last time, once the poller is idle. */
  private List<String> settle() {
    CompletableFuture.runAsync(() -> {}, poller::enqueue).join();
    List<String> lines = new ArrayList<>(heard);
    heard.clear();
    return lines;
  }

  @Override
  public MBeanServerConnection connection() {
    Class<?>[] type = {MBeanServerConnection.class};
    return connected
        ? (MBeanServerConnection) Proxy.newProxyInstance(null, type, this::forward)
        : null;
  }

  private Object forward(Object proxy, Method method, Object[] arguments) throws Throwable {
    callers.add(Thread.currentThread());
    interference.before(method.getName());
    try {
      return method.invoke(ManagementFactory.getPlatformMBeanServer(), arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }

  @Override
  public boolean hasEnded() {
    return ended;
  }

  @Override
  public void poolsRead(long millis, List<PoolFigures> read) {
    pools = read;
    heard.add("pools " + read.stream().map(pool -> pool.name + " " + pool.active).toList());
  }

  @Override
  public void poolsUnavailable(Outage outage, String explanation) {
    heard.add(outage.name());
  }

  @Override
  public void holdersRead(PoolKey pool, Listing<HolderFigures> holders) {
    heard.add("holders " + holders.rows.size());
  }

  @Override
  public void resourcesRead(ResourceQuery query, Listing<LiveResource> listing) {
    resources = listing;
    heard.add("resources " + listing.rows.stream().map(resource -> resource.name).toList());
  }
}
