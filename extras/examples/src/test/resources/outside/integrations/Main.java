package integrations;

import dev.rsrc.junit.NoLeaks;
import dev.rsrc.micrometer.RsrcMetrics;
import dev.rsrc.netty.RsrcByteBufAllocator;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.PrintWriter;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Leaks a Netty buffer in a JUnit test, and prints what Micrometer and the test's failure say. */
public final class Main {
  @Test
  @NoLeaks(graceMillis = 0)
  void leaks() {
    MeterRegistry registry = new SimpleMeterRegistry();
    new RsrcMetrics().bindTo(registry);
    new RsrcByteBufAllocator("http").directBuffer().touch("forgetful");
    double active = registry.get("rsrc.pool.active").tag("pool", "http-direct").gauge().value();
    System.out.println("Micrometer says " + active + " active.");
  }

  public static void main(String[] args) {
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(DiscoverySelectors.selectClass(Main.class))
                .build(),
            listener);
    listener.getSummary().printFailuresTo(new PrintWriter(System.out, true));
  }
}
