package dev.rsrc.jmx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Pool;
import dev.rsrc.Pools;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import javax.management.MBeanServerDelegate;
import javax.management.MBeanServerNotification;
import javax.management.NotificationListener;
import javax.management.ObjectName;
import javax.management.timer.Timer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(OpenPools.class)
class NamingTest {
  private static final String POOL = "dev.rsrc:type=Pool,name=";

  private static Pool<?> open(String name) {
    return Pools.fixed(name, 8).build();
  }

  private static List<String> registered() throws Exception {
    return Bean.allOfRsrc().stream()
        .map(ObjectName::toString)
        .filter(name -> name.startsWith(POOL))
        .map(name -> name.substring(POOL.length()))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"packets", "rx queue/1", "a\\b", "缓冲", "\uD83D\uDE00"})
  void aPlainNameIsNotQuoted(String name) throws Exception {
    open(name);

    assertThat(registered()).containsExactly(name);
  }

  static Stream<String> awkwardNames() {
    return Stream.of(
        "", "a:b", "a,b", "a=b", "*", "?", "\"", "\"a\"", "a\nb", "x,instance=2", "<html><b>x");
  }

  @ParameterizedTest
  @MethodSource("awkwardNames")
  void anAwkwardNameRegistersRenamesAndUnregisters(String name) throws Exception {
    Pool<?> pool = open(name);
    assertThat(registered()).containsExactly(ObjectName.quote(name));
    assertThat(Bean.of(pool).get("Name")).isEqualTo(name);

    Bean.of(pool).call("rename", "plain");
    assertThat(registered()).containsExactly("plain");

    pool.rename(name);
    assertThat(registered()).containsExactly(ObjectName.quote(name));

    pool.close();
    assertThat(Bean.allOfRsrc()).isEmpty();
  }

  @Test
  void hugeNamesAreCutAndStayApart() throws Exception {
    Pool<?> first = open("x".repeat(100_000) + "1");
    open("x".repeat(100_000) + "2");

    String cut = "x".repeat(253) + "...";
    assertThat(registered()).containsExactlyInAnyOrder(cut, cut + ",instance=2");
    assertThat(Bean.of(first).get("Name")).isEqualTo(cut);
  }

  @Test
  void namesakesAreNumberedAndNumbersAreReused() throws Exception {
    open("twin");
    Pool<?> second = open("twin");
    Pool<?> third = open("other");
    third.rename("twin");
    assertThat(registered())
        .containsExactlyInAnyOrder("twin", "twin,instance=2", "twin,instance=3");

    second.close();
    third.rename("twin");
    assertThat(Bean.of(open("twin")).name()).hasToString(POOL + "twin,instance=2");
    assertThat(Bean.of(third).name()).hasToString(POOL + "twin,instance=3");
  }

  @Test
  void aStrangersBeanIsNeverRemoved() throws Exception {
    Pool<?> pool = open("taken");
    ObjectName name = Bean.of(pool).name();
    Bean.PLATFORM.unregisterMBean(name);
    Bean.PLATFORM.registerMBean(new Timer(), name);

    pool.close();
    open("taken");

    assertThat(registered()).containsExactlyInAnyOrder("taken", "taken,instance=2");
    Bean.PLATFORM.unregisterMBean(name);
  }

  @Test
  void aListenerOfTheServerMayOpenAPool() throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    NotificationListener opener =
        (notification, handback) -> {
          ObjectName name = ((MBeanServerNotification) notification).getMBeanName();
          if (name.toString().equals("dev.rsrc:type=Pools") && !done.getAndSet(true)) {
            open("inner");
          }
        };
    Pool<?> last = open("last");
    Bean.PLATFORM.addNotificationListener(MBeanServerDelegate.DELEGATE_NAME, opener, null, null);
    try {
      last.close();
    } finally {
      Bean.PLATFORM.removeNotificationListener(MBeanServerDelegate.DELEGATE_NAME, opener);
    }

    assertThat(Bean.allOfRsrc())
        .map(ObjectName::toString)
        .containsExactlyInAnyOrder("dev.rsrc:type=Pools", POOL + "inner");
  }

  @Test
  void poolsThatComeAndGoOnManyThreadsAlwaysHaveTheirOwnBean() throws Exception {
    List<Callable<Void>> tasks = new ArrayList<>();
    for (int thread = 0; thread < 4; thread++) {
      tasks.add(
          () -> {
            for (int i = 0; i < 100; i++) {
              try (Pool<?> pool = open("busy")) {
                pool.rename("busier");
                assertThat(Bean.of(pool).get("Id")).isEqualTo(pool.id());
              }
            }
            return null;
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(tasks.size());
    try {
      for (Future<Void> task : threads.invokeAll(tasks)) {
        task.get();
      }
    } finally {
      threads.shutdown();
    }
    assertThat(Bean.allOfRsrc()).isEmpty();
  }
}
