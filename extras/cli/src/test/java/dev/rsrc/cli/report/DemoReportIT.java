package dev.rsrc.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.testing.ChildJvm;
import dev.rsrc.testing.Jdks;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packed command finds the leak that the demo has planted. */
class DemoReportIT {
  @TempDir Path folder;

  private static ChildJvm rsrc(String... args) {
    Path jar = Path.of(System.getProperty("rsrc.root"), "extras/cli/target/rsrc.jar");
    List<String> command = new ArrayList<>();
    command.addAll(List.of(Jdks.current().resolve("bin/java").toString(), "-jar", jar.toString()));
    command.addAll(List.of(args));
    return ChildJvm.start(new ProcessBuilder(command));
  }

  @Test
  void reportFindsTheDemosLeakAndNoOther() {
    String file = folder.resolve("demo.jfr").toString();
    try (ChildJvm demo = rsrc("demo", "--seconds", "3", "--record", file)) {
      demo.awaitSuccess();
    }

    try (ChildJvm report = rsrc("report", file, "--fail-on-leak")) {
      assertThat(report.awaitExit()).as(report.output()).isOne();
      assertThat(report.output().lines().filter(line -> line.startsWith("Suspected leak")))
          .singleElement()
          .asString()
          .contains("\"retry-queue\"");
    }
  }
}
