package dev.rsrc.cli.demo;

import static dev.rsrc.cli.Run.rsrc;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.cli.LoopbackServer;
import dev.rsrc.testing.Await;
import dev.rsrc.testing.ChildJvm;
import dev.rsrc.testing.Jdks;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The packaged jar, in JVMs of its own. */
class DemoIT {
  @TempDir private Path dir;

  private static ProcessBuilder jar(Path jdk, Object... args) {
    Path jar = Path.of(System.getProperty("rsrc.root"), "extras/cli/target/rsrc.jar");
    List<String> command = new ArrayList<>(List.of(jdk + "/bin/java", "-jar", jar.toString()));
    List.of(args).forEach(arg -> command.add(arg.toString()));
    return new ProcessBuilder(command);
  }

  private static List<RecordedEvent> events(Path recording, String type) throws Exception {
    return RecordingFile.readAllEvents(recording).stream()
        .filter(event -> event.getEventType().getName().equals(type))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("dev.rsrc.testing.Jdks#all")
  void aStalledDemoIsDiagnosedAndRevivedFromOutside(Path jdk) throws Exception {
    Path recording = dir.resolve("demo.jfr");
    try (ChildJvm demo = ChildJvm.start(jar(jdk, "demo", "--seconds=0", "--record", recording))) {
      long pid = demo.pid();
      assertThat(demo.awaitOutput("After ").lines().findFirst().orElseThrow())
          .contains("pid " + pid);
      rsrc("set-max", pid, "blocks", "32").output();
      demo.awaitOutput("s: stalled.");
      assertThat(rsrc("print", pid).output()).containsPattern("\"blocks\" .*% .*\"retry-queue\"");

      rsrc("sample-stacks", pid, "blocks", "1").output();
      rsrc("set-max", pid, "blocks", "2k").output();

      Await.until("work goes on", () -> demo.output().matches("(?s).*stalled.*archiving.*"));
      Await.until(
          "a leaked block has a stack",
          () -> rsrc("print", pid, "blocks", "--long").output().contains("by \"retry-queue\""));
      assertThat(rsrc("print", pid, "blocks", "--long").output()).contains("(Archiver.java:");

      // The JVM takes this signal as it takes Ctrl-C.
      ProcessHandle.of(pid).orElseThrow().destroy();
      demo.awaitExit();
      assertThat(demo.output())
          .containsOnlyOnce(", the oldest for ")
          .contains("\"retry-queue\" holds", "LEAK")
          .doesNotContain("Exception");
    }
    assertThat(events(recording, "dev.rsrc.LimitReached"))
        .anyMatch(event -> event.getString("holders").contains("retry-queue"));
  }

  @Test
  void itEndsByItselfAndRecordsEveryPool() throws Exception {
    Path file = Files.writeString(dir.resolve("one file"), "rsrc ".repeat(20_000));
    Path recording = dir.resolve("demo.jfr");

    try (ChildJvm demo =
        ChildJvm.start(jar(Jdks.current(), "demo", file, "--seconds=2", "--record", recording))) {
      assertThat(demo.awaitSuccess()).contains("1 file in", "\"retry-queue\" holds", "LEAK");
    }

    assertThat(events(recording, "dev.rsrc.PoolChange"))
        .filteredOn(event -> event.getString("change").equals("closed"))
        .map(event -> event.getString("pool"))
        .containsExactlyInAnyOrder("blocks", "deflaters", "compressed", "scratch");
  }

  @Test
  void itEndsWithOneLineIfItsFilesGo() throws Exception {
    Path file = Files.writeString(dir.resolve("fleeting"), "text");
    try (ChildJvm demo = ChildJvm.start(jar(Jdks.current(), "demo", file, "--seconds=0"))) {
      demo.awaitOutput("pid ");

      Files.delete(file);

      assertThat(demo.awaitExit()).isEqualTo(2);
      assertThat(demo.output()).contains("can be read any more").doesNotContain("\tat ");
    }
  }

  @Test
  void aPasswordMayComeFromTheEnvironment() throws Exception {
    try (LoopbackServer server = LoopbackServer.secured(dir);
        Pool<?> pool = Pools.fixed("packets", 8).build()) {
      ProcessBuilder setMax =
          jar(Jdks.current(), "set-max", server.url(), "packets", "2k", "--user=admin");
      setMax.environment().put("RSRC_JMX_PASSWORD", "secret");
      try (ChildJvm client = ChildJvm.start(setMax)) {
        client.awaitSuccess();
      }
      assertThat(pool.stats().max()).isEqualTo(2048);
    }
  }
}
