package dev.rsrc.micrometer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import dev.rsrc.Block;
import dev.rsrc.FixedPool;
import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.testing.ChildJvm;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PrometheusTest {
  private static final Path MANUAL = Path.of(System.getProperty("rsrc.root"), "docs/micrometer.md");

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final RsrcMetrics metrics = new RsrcMetrics();
  private final FixedPool packets = Pools.fixed("packets", 1000).max(4).build();
  private HttpServer endpoint;
  @TempDir private Path folder;

  @BeforeEach
  void serve() throws IOException {
    metrics.bindTo(registry);
    endpoint = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    endpoint.createContext(
        "/metrics",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, 0);
            registry.scrape(exchange.getResponseBody());
          }
        });
    endpoint.start();
  }

  @AfterEach
  void stop() {
    endpoint.stop(0);
    packets.close();
    metrics.close();
  }

  @Test
  void scrapeFollowsAPoolThroughRenameAndClose() throws Exception {
    try (Block held = packets.allocate("rx")) {
      assertThat(scrape())
          .contains(
              "# TYPE rsrc_pool_allocations_total counter",
              "rsrc_pool_allocations_total{kind=\"fixed\",pool=\"packets\"} 1.0",
              "rsrc_pool_memory_active_bytes{kind=\"fixed\",pool=\"packets\"} 1000.0",
              "rsrc_pool_usage{kind=\"fixed\",pool=\"packets\"} 0.25")
          .doesNotContain("\"rx\"");
      packets.rename("frames");
      assertThat(scrape())
          .contains("rsrc_pool_active{kind=\"fixed\",pool=\"frames\"} 1.0")
          .doesNotContain("packets");
    }
    packets.close();
    assertThat(scrape()).doesNotContain("rsrc_pool");
  }

  @Test
  void manualNamesExactlyTheSeriesOfAScrape() throws Exception {
    assertThat(seriesIn(Files.readString(MANUAL))).isNotEmpty().isEqualTo(seriesIn(scrape()));
  }

  @Test
  void promtoolAcceptsAScrapeWithAwkwardNames() throws Exception {
    List<String> names =
        List.of("a\"b\\c", "two\nlines", "", "\uD83D\uDE00\uD83D", "x".repeat(9999));
    List<Pool<?>> pools = new ArrayList<>();
    names.forEach(name -> pools.add(Pools.objects(name, Object::new).build()));
    String scrape = scrape();
    pools.forEach(Pool::close);

    assertThat(scrape.lines().filter(line -> line.startsWith("rsrc_pool_active{")))
        .hasSize(names.size() + 1)
        .allMatch(line -> line.length() < 320);
    Path file = Files.writeString(folder.resolve("scrape"), scrape);
    assertThat(run(promtool("check", "metrics").redirectInput(file.toFile()))).isEmpty();
  }

  @Test
  void documentedAlertsAreValidAndFireWhenTheyShould() throws Exception {
    String rules = Files.readString(MANUAL).split("```yaml\n")[1].split("```")[0];
    Files.writeString(folder.resolve("alerts.yml"), rules);
    try (InputStream tests = getClass().getResourceAsStream("/alerts-test.yml")) {
      Files.copy(tests, folder.resolve("tests.yml"));
    }
    assertThat(run(promtool("check", "rules", "alerts.yml"))).contains("3 rules found");
    assertThat(run(promtool("test", "rules", "tests.yml"))).contains("SUCCESS");
  }

  private String scrape() throws IOException {
    URI uri = URI.create("http://localhost:" + endpoint.getAddress().getPort() + "/metrics");
    try (InputStream body = uri.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }

  private static List<String> seriesIn(String text) {
    return Pattern.compile("rsrc_pool_\\w+")
        .matcher(text)
        .results()
        .map(match -> match.group())
        .distinct()
        .sorted()
        .toList();
  }

  private ProcessBuilder promtool(String... arguments) {
    assumeTrue(
        "true".equals(System.getenv("CI"))
            || Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(bin -> Files.isExecutable(Path.of(bin, "promtool"))),
        "Install the package prometheus, for promtool");
    List<String> command = new ArrayList<>(List.of("promtool"));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command).directory(folder.toFile());
  }

  private static String run(ProcessBuilder command) {
    try (ChildJvm child = ChildJvm.start(command)) {
      return child.awaitSuccess();
    }
  }
}
