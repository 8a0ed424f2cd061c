package dev.rsrc.cli.live;

import static dev.rsrc.cli.Run.rsrc;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.rsrc.Block;
import dev.rsrc.FixedPool;
import dev.rsrc.Pools;
import dev.rsrc.cli.LoopbackServer;
import dev.rsrc.cli.Main;
import dev.rsrc.cli.connect.Connection;
import dev.rsrc.cli.connect.Target;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;

class LiveCommandsTest {
  private LoopbackServer server;
  private String url;
  private FixedPool packets;

  @BeforeEach
  void serve() throws Exception {
    server = LoopbackServer.open();
    url = server.url();
    packets = Pools.fixed("packets", 100).max(4).build();
    List.of("retry", "retry", "retry", "rx").forEach(packets::allocate);
    packets.tryAllocate("refused");
  }

  @AfterEach
  void stop() throws Exception {
    server.close();
    closePools();
  }

  private static void closePools() {
    for (var pool : Pools.all()) {
      pool.onMisuse(leak -> {});
      pool.close();
    }
  }

  private static JsonObject firstPool(JsonObject reply) {
    return reply.getAsJsonArray("pools").get(0).getAsJsonObject();
  }

  private Connection connect() {
    return CommandLine.populateCommand(new Target(), url).connect();
  }

  @Test
  void printNamesTheLargestHolderOfEachPool() {
    Pools.objects("idle", Object::new).build();

    assertThat(rsrc("print", url).output().lines())
        .satisfiesExactly(
            titles ->
                assertThat(titles).matches("POOL +ACTIVE +MAX +USE +WAITING +REFUSED +LARG.*"),
            full ->
                assertThat(full).matches("\"packets\" +4 +4 +100% +0 +1 +\"retry\" 3 \\(.* s\\)"),
            idle -> assertThat(idle).matches("\"idle\" +0 +- +- +0 +0 +-"));
  }

  @Test
  void sampledStacksLeadToTheLine() {
    assertThat(rsrc("print", url, "--long").output())
        .contains(" sample-stacks " + url + " packets 1");
    assertThat(rsrc("sample-stacks", url, "packets", "1").output())
        .contains("was off, and is now 1 in 1", "It is full");
    assertThat(rsrc("print", url, "--long").output()).contains("No stacks yet");

    rsrc("set-max", url, "packets", "2k").output();
    List<Block> leaked = List.of(leak(), leak());

    assertThat(rsrc("print", url, "packets", "--long").output())
        .containsPattern("\"retry\" +5 +500 B")
        .containsPattern("2 held by \"retry\" .*\\R +at .*leak\\(LiveCommandsTest.java:\\d+\\)");
    leaked.forEach(Block::close);
  }

  private Block leak() {
    return packets.allocate("retry");
  }

  @Test
  void jsonHasTheFiguresAndTheListings() {
    JsonObject brief = firstPool(rsrc("print", url, "--json").json());
    JsonObject full = firstPool(rsrc("print", url, "--json", "--long").json());

    assertThat(brief.get("activeBytes").getAsLong()).isEqualTo(400);
    assertThat(brief.getAsJsonObject("holders").getAsJsonArray("rows")).hasSize(2);
    assertThat(brief.has("resources")).isFalse();
    assertThat(full.getAsJsonObject("resources").getAsJsonArray("rows")).hasSize(4);
    assertThat(full.getAsJsonObject("sampledResources").get("omitted").getAsLong()).isZero();
  }

  @Test
  void namesStayTextEverywhere() {
    String name = "@|red x|@\033[2J\u009b\u202e\n%s\u00e9";
    packets.rename(name);
    packets.setMax(0);
    packets.onPrint(block -> name);
    for (int i = 0; i < 4; i++) {
      packets.allocate(name);
    }

    for (String output :
        List.of(
            rsrc("print", url).output(),
            rsrc("print", url, "--long").output(),
            rsrc("top", url, "--count", 1).output(),
            rsrc("set-max", url, name, 99).output(),
            rsrc("set-max", url, "unknown", 99).err())) {
      assertThat(output)
          .contains("@|red x|@\\u001b[2J\\u009b\\u202e\\n%s")
          .doesNotContain("\033", "\u009b", "\u202e");
    }
    assertThat(rsrc("print", url, "--json", "--long").output()).matches("[ -~]+\\R");
    assertThat(firstPool(rsrc("print", url, "--json").json()).get("name").getAsString())
        .isEqualTo(name);
  }

  @Test
  void setMaxSaysWhatChanged() {
    assertThat(rsrc("set-max", url, "packets", "2,048").output())
        .isEqualToIgnoringNewLines("Pool \"packets\": max was 4, and is now 2,048.");
    assertThat(packets.stats().max()).isEqualTo(2048);

    assertThat(rsrc("set-max", url, "packets", "2").output()).contains("With 4 in use");

    JsonObject change = rsrc("set-max", url, "packets", "1m", "--bytes", "--json").json();
    assertThat(change.toString()).endsWith("\"setting\":\"maxBytes\",\"from\":0,\"to\":1048576}");
    assertThat(packets.stats().maxBytes()).isEqualTo(1 << 20);
  }

  @Test
  void anUnclearRequestChangesNothing() {
    Pools.objects("parsers", Object::new).build();

    rsrc("set-max", url, "packets", "2.048").assertRefused("\"2.048\" is not a clear");
    rsrc("set-max", url, "packets", "-5").assertRefused("negative");
    rsrc("set-max", url, "packet", "9").assertRefused("no pool \"packet\"", "has \"packets\"");
    rsrc("set-max", url, "parsers", "9", "--bytes").assertRefused("refused", "parsers");
    rsrc("sample-stacks", url, "packets", "4g").assertRefused("too large");
    rsrc("top", url, "--interval", "0").assertRefused("--interval");
    rsrc("top", url, "--count", "-1").assertRefused("--count");

    assertThat(packets.stats().max()).isEqualTo(4);
  }

  @Test
  void namesakesAreToldApartByTheirBeans() {
    FixedPool twin = Pools.fixed("packets", 8).build();
    String bean = "dev.rsrc:type=Pool,name=packets,instance=2";

    rsrc("set-max", url, "packets", "9").assertRefused("2 pools are called", bean);
    assertThat(rsrc("set-max", url, bean, "9").output()).startsWith("Pool \"packets\" (2):");

    assertThat(List.of(packets.stats().max(), twin.stats().max())).containsExactly(4L, 9L);
  }

  @Test
  void aJvmWithoutPoolsGetsThePossibleCauses() {
    closePools();

    rsrc("print", url).assertRefused("no rsrc pools", "rsrc-jmx");
    rsrc("top", url).assertRefused("no rsrc pools");
  }

  @Test
  void aReadOnlyLoginSeesHoldersAndChangesNothing(@TempDir Path dir) throws Exception {
    String look = "--password-file=" + Files.writeString(dir.resolve("look"), "look\n");
    String secret = "--password-file=" + Files.writeString(dir.resolve("secret"), "secret\n");
    try (LoopbackServer secured = LoopbackServer.secured(dir)) {
      assertThat(rsrc("print", secured.url(), "--long", "--user=monitor", look).output())
          .contains("\"retry\"", "not shown to a read-only login");
      rsrc("set-max", secured.url(), "packets", 9, "--user=monitor", look)
          .assertRefused("needs readwrite");
      assertThat(packets.stats().max()).isEqualTo(4);

      rsrc("set-max", secured.url(), "packets", 9, "--user=admin", secret).output();
      assertThat(packets.stats().max()).isEqualTo(9);
    }
  }

  @Test
  void topAppendsPlainFramesWhereThereIsNoTerminal() {
    assertThat(rsrc("top", url, "--count=2", "--interval=0.1").output())
        .containsPattern("(?s)(ALLOC/S.*\"packets\" is held by.*\"retry\" +3.*){2}")
        .doesNotContain("\033");

    assertThat(rsrc("top", url, "--count=2", "--interval=0.1", "--json").output().lines())
        .map(line -> firstPool(JsonParser.parseString(line).getAsJsonObject()))
        .map(pool -> String.valueOf(pool.get("allocationsPerSecond")))
        .containsExactly("null", "0");
  }

  @Test
  void topPutsTheFullestFirstAndRatesByTheTimeBetweenFrames() {
    FixedPool busy = Pools.fixed("busy", 8).max(1).build();
    packets.setMax(100);
    try (Connection jvm = connect()) {
      RemotePools remote = new RemotePools(jvm);
      TopFrame first = new TopFrame(remote.all(), 0);
      for (int i = 0; i < 99; i++) {
        busy.allocate("work").close();
      }
      busy.allocate("work");

      TopFrame second = first.next(remote.all(), SECONDS.toNanos(4));

      assertThat(first.mostPressed().orElseThrow().name()).isEqualTo("packets");
      assertThat(second.mostPressed().orElseThrow().name()).isEqualTo("busy");
      assertThat(second.rate(second.mostPressed().orElseThrow())).hasValue(25);
    }
  }

  @Test
  void topPrefersALargePoolWithoutALimitToOneFarFromItsLimit() {
    closePools();
    Pools.fixed("roomy", 8).max(100).build().allocate("rx");
    FixedPool unlimited = Pools.fixed("unlimited", 8).build();
    for (int i = 0; i < 50; i++) {
      unlimited.allocate("hoard");
    }

    assertThat(rsrc("top", url, "--count=1").output()).contains("\"unlimited\" is held by");
  }

  @Test
  void aHintQuotesAnAwkwardPoolForTheShell() {
    packets.rename("-it's $HOME");

    assertThat(rsrc("print", url, "--long").output())
        .contains(" 'dev.rsrc:type=Pool,name=-it'\\''s $HOME' 1");
  }

  @Test
  void topFitsTheWindowAndCountsWhatItLeavesOut() {
    for (int i = 0; i < 99; i++) {
      Pools.fixed("pool " + i, 8).build();
    }
    try (Connection jvm = connect()) {
      RemotePools remote = new RemotePools(jvm);
      TopFrame frame = new TopFrame(remote.all(), 0);
      Page holders = frame.mostPressed().flatMap(remote::holders).orElseThrow();

      List<String> lines = frame.lines(holders, 20, Ansi.ON);

      assertThat(lines).hasSizeLessThanOrEqualTo(20).contains("... 88 more pools");
      assertThat(lines.get(1)).startsWith("\033[31m\"packets\"");
      assertThat(lines.get(2)).doesNotContain("\033");
      assertThat(frame.lines(holders, 2, Ansi.OFF)).hasSize(2);
    }
  }

  @Test
  void topEndsWithOneLineWhenTheJvmGoes() {
    StringWriter err = new StringWriter();
    PrintWriter stopsTheServer =
        new PrintWriter(
            new StringWriter() {
              @Override
              public void flush() {
                assertDoesNotThrow(server::close);
              }
            });

    int status =
        Main.commandLine()
            .setOut(stopsTheServer)
            .setErr(new PrintWriter(err))
            .execute("top", url, "--interval=0.1");

    assertThat(status).isEqualTo(2);
    assertThat(err.toString()).hasLineCount(1).contains("Lost the connection");
  }
}
