package dev.rsrc.examples;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.testing.ChildJvm;
import dev.rsrc.testing.Jdks;
import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Builds and runs small applications against the packaged jars, and nothing else of the build. */
class OutsideProjectIT {
  private static final Path SOURCES =
      Path.of(System.getProperty("rsrc.root"), "extras/examples/src/test/resources/outside");

  enum Launch {
    CLASS_PATH,
    MODULE_PATH
  }

  @TempDir private Path folder;

  static Stream<Arguments> launches() {
    return Jdks.all().stream()
        .flatMap(jdk -> Arrays.stream(Launch.values()).map(launch -> Arguments.of(jdk, launch)));
  }

  static List<Path> jdks() {
    return Jdks.all();
  }

  @ParameterizedTest
  @MethodSource("launches")
  void rsrcJmxAloneGivesMBeansAndEvents(Path jdk, Launch launch) throws IOException {
    Path recording = folder.resolve("from-the-start.jfr");
    try (ChildJvm shop = startShop(jdk, launch, "-XX:StartFlightRecording:filename=" + recording)) {
      shop.send("go on");
      assertThat(shop.awaitSuccess()).contains("The MBean says 1 active.");
    }
    assertThat(eventsIn(recording))
        .contains("Allocate early", "Allocate late", "Rename paid", "Free paid", "Free early");
  }

  @ParameterizedTest
  @MethodSource("launches")
  void recordingStartedLaterByJcmdGetsEventsAndEarlierHolders(Path jdk, Launch launch)
      throws IOException {
    Path recording = folder.resolve("later.jfr");
    try (ChildJvm shop = startShop(jdk, launch)) {
      shop.awaitOutput("The MBean says 1 active.");
      String jcmd = jdk.resolve("bin/jcmd").toString();
      String pid = Long.toString(shop.pid());
      try (ChildJvm start =
          ChildJvm.start(new ProcessBuilder(jcmd, pid, "JFR.start", "filename=" + recording))) {
        start.awaitSuccess();
      }
      shop.send("go on");
      shop.awaitSuccess();
    }
    assertThat(eventsIn(recording))
        .contains("Holder early", "Allocate late", "Rename paid", "Free paid")
        .doesNotContain("Allocate early");
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void integrationsWorkOnTheModulePath(Path jdk) {
    String jars =
        jars("rsrc-(core|netty|micrometer|junit)|netty|micrometer|junit|opentest4j|apiguardian");
    try (ChildJvm app = start(jdk, Launch.MODULE_PATH, "integrations", jars)) {
      assertThat(app.awaitSuccess())
          .contains("Micrometer says 1.0 active.", "\"forgetful\" holds 1");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "rsrc-core, dev.rsrc",
    "rsrc-netty, dev.rsrc.netty",
    "rsrc-micrometer, dev.rsrc.micrometer",
    "rsrc-junit, dev.rsrc.junit"
  })
  void jarIsAModuleThatExportsOnePackage(String artifact, String name) {
    ModuleDescriptor module =
        ModuleFinder.of(Path.of(jars(artifact))).find(name).orElseThrow().descriptor();
    assertThat(module.isAutomatic()).isFalse();
    assertThat(module.exports())
        .filteredOn(export -> !export.isQualified())
        .extracting(ModuleDescriptor.Exports::source)
        .containsExactly(name);
  }

  private ChildJvm startShop(Path jdk, Launch launch, String... options) {
    return start(jdk, launch, "shop", jars("rsrc-core|rsrc-jmx"), options);
  }

  private ChildJvm start(Path jdk, Launch launch, String app, String jars, String... options) {
    Path classes = folder.resolve("classes");
    Path main = SOURCES.resolve(app).resolve("Main.java");
    String path = classes + File.pathSeparator + jars;
    List<String> command = new ArrayList<>(List.of(jdk.resolve("bin/java").toString()));
    command.addAll(List.of(options));
    if (launch == Launch.CLASS_PATH) {
      Javac.compile(classes, "-cp", jars, main);
      command.addAll(List.of("-cp", path, app + ".Main"));
    } else {
      Javac.compile(classes, "-p", jars, main, main.resolveSibling("module-info.java"));
      command.addAll(List.of("-p", path, "-m", app + "/" + app + ".Main"));
    }
    return ChildJvm.start(new ProcessBuilder(command).directory(folder.toFile()));
  }

  /** A path of those of this test's jars whose names begin with a match of the pattern. */
  private static String jars(String pattern) {
    String jars =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> new File(entry).getName().matches("(" + pattern + ")-.*\\.jar"))
            .collect(joining(File.pathSeparator));
    assertThat(jars).as("the jars of %s", pattern).isNotEmpty();
    return jars;
  }

  private static List<String> eventsIn(Path recording) throws IOException {
    List<String> events = new ArrayList<>();
    for (RecordedEvent event : RecordingFile.readAllEvents(recording)) {
      String type = event.getEventType().getName();
      if (type.startsWith("dev.rsrc.") && event.hasField("name")) {
        assertThat(event.getString("pool")).isEqualTo("orders");
        events.add(type.substring("dev.rsrc.".length()) + " " + event.getString("name"));
      }
    }
    return events;
  }
}
