package dev.rsrc.jmx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Block;
import dev.rsrc.FixedPool;
import dev.rsrc.Pools;
import dev.rsrc.internal.observe.Observers;
import dev.rsrc.jmx.internal.JmxObserver;
import dev.rsrc.testing.Await;
import dev.rsrc.testing.ChildJvm;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.function.Function;
import javax.management.Notification;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(OpenPools.class)
class DeploymentTest {
  /** Uses a pool, and prints how many MBeans it had if there is an argument. */
  static final class Application {
    public static void main(String[] args) throws Exception {
      try (FixedPool pool = Pools.fixed("packets", 8).max(1).build();
          var block = pool.allocate("rx")) {
        pool.tryAllocate("refused");
        pool.rename("frames");
        System.out.println("active " + pool.stats().active() + " in " + Pools.class.getModule());
        if (args.length > 0) {
          var server = ManagementFactory.getPlatformMBeanServer();
          System.out.println(
              "beans " + server.queryNames(new ObjectName("dev.rsrc:*"), null).size());
        }
      }
    }
  }

  /** Runs in a class loader of its own, with its own copy of the library. */
  public static final class Webapp implements Function<String, AutoCloseable> {
    @Override
    public AutoCloseable apply(String name) {
      FixedPool pool = Pools.fixed(name, 8).build();
      Observers.pools().forEach(open -> open.sampleStacks(1));
      List<Block> blocks = List.of(pool.allocate("rx"), pool.allocate("rx"));
      return () -> {
        blocks.forEach(Block::close);
        pool.close();
      };
    }
  }

  private static URL home(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }

  private static List<String> modulePath(String... more) throws Exception {
    String path =
        Path.of(home(Pools.class).toURI())
            + File.pathSeparator
            + Path.of(home(JmxObserver.class).toURI());
    List<String> options = new ArrayList<>(List.of("-p", path, "--add-modules=dev.rsrc"));
    options.addAll(List.of(more));
    return options;
  }

  private static URLClassLoader deploy() {
    URL[] jars = {home(Pools.class), home(JmxObserver.class), home(Webapp.class)};
    return new URLClassLoader(jars, ClassLoader.getPlatformClassLoader());
  }

  @SuppressWarnings("unchecked")
  private static AutoCloseable openIn(ClassLoader webapp, String name) throws Exception {
    Object main = webapp.loadClass(Webapp.class.getName()).getConstructor().newInstance();
    return ((Function<String, AutoCloseable>) main).apply(name);
  }

  @Test
  void onTheModulePathItNeedsNoMentionAndExportsNothing() throws Exception {
    assertThat(ChildJvm.run(Application.class, modulePath(), "count"))
        .isEqualToIgnoringNewLines("active 1 in module dev.rsrc" + "beans 2");

    ModuleDescriptor module =
        ModuleFinder.of(Path.of(home(JmxObserver.class).toURI()))
            .find("dev.rsrc.jmx")
            .orElseThrow()
            .descriptor();
    assertThat(module.exports()).isEmpty();
    assertThat(module.opens()).isEmpty();
  }

  @Test
  void aPropertyTurnsItOff() {
    assertThat(ChildJvm.run(Application.class, List.of("-Drsrc.jmx=false"), "count"))
        .contains("active 1", "beans 0");
  }

  @Test
  void aBrokenServerIsOnlyLogged() {
    List<String> broken = List.of("-Djavax.management.builder.initial=no.such.Builder");

    assertThat(ChildJvm.run(Application.class, broken))
        .contains("Could not register the MBean dev.rsrc:type=Pool,name=packets", "active 1");
  }

  @Test
  void poolsWorkWithoutJavaManagement() throws Exception {
    assertThat(ChildJvm.run(Application.class, List.of("--limit-modules=java.base")))
        .contains("lacks the module java.management", "active 1")
        .doesNotContain("Error");
    assertThat(ChildJvm.run(Application.class, modulePath("--limit-modules=dev.rsrc.jmx")))
        .contains("lacks the module java.management", "active 1 in module dev.rsrc")
        .doesNotContain("Error");
  }

  @Test
  void twoCopiesOfTheLibraryShareTheServer() throws Exception {
    FixedPool ours = Pools.fixed("packets", 8).build();
    try (URLClassLoader webapp = deploy();
        AutoCloseable theirs = openIn(webapp, "packets")) {
      assertThat(Bean.allOfRsrc())
          .map(ObjectName::toString)
          .containsExactlyInAnyOrder(
              "dev.rsrc:type=Pools",
              "dev.rsrc:type=Pools,instance=2",
              "dev.rsrc:type=Pool,name=packets",
              "dev.rsrc:type=Pool,name=packets,instance=2");

      Bean.named(Bean.PLATFORM, "dev.rsrc:type=Pool,name=packets,instance=2").call("rename", "b");
      ours.close();

      assertThat(Bean.allOfRsrc())
          .map(ObjectName::toString)
          .containsExactlyInAnyOrder("dev.rsrc:type=Pools,instance=2", "dev.rsrc:type=Pool,name=b");
    }
  }

  @Test
  void aRedeployLeavesNoBeanNoThreadAndNoClassLoader() throws Exception {
    Set<Thread> before = Thread.getAllStackTraces().keySet();

    WeakReference<ClassLoader> undeployed = deployUseAndUndeploy();

    assertThat(Bean.allOfRsrc()).isEmpty();
    Await.until("no thread is left", () -> before.containsAll(libraryThreads()));
    Await.until(
        "the class loader is collected",
        () -> {
          System.gc();
          return undeployed.get() == null;
        });
  }

  private static List<Thread> libraryThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().contains("rsrc"))
        .toList();
  }

  private static WeakReference<ClassLoader> deployUseAndUndeploy() throws Exception {
    ClassLoader container = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader webapp = deploy()) {
      Thread.currentThread().setContextClassLoader(webapp);
      try (AutoCloseable pool = openIn(webapp, "packets")) {
        Bean bean = Bean.named(Bean.PLATFORM, "dev.rsrc:type=Pool,name=packets");
        BlockingQueue<Notification> received = bean.subscribe();
        bean.get("Holders");
        assertThat((String) bean.call("printLong")).contains("Sampled stacks");
        bean.call("listResources", "", 10);
        bean.call("setMax", 5L);
        received.take();
        assertThat(libraryThreads()).isNotEmpty();
        // A notification that is still pending must not hold on to anything either.
        bean.call("setMax", 6L);
      }
      return new WeakReference<>(webapp);
    } finally {
      Thread.currentThread().setContextClassLoader(container);
    }
  }
}
