package dev.rsrc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.testing.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The real script in a miniature checkout, with a Maven and a Java that only take notes. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  @TempDir private Path dir;
  private Path checkout;
  private Path jar;
  private Path source;

  @BeforeEach
  void checkOut() throws Exception {
    dir = dir.toRealPath();
    checkout = dir.resolve("a checkout");
    jar = checkout.resolve("extras/cli/target/rsrc.jar");
    source = Files.createDirectories(checkout.resolve("rsrc-core/src/main")).resolve("A.java");
    Files.createFile(source);
    Files.createFile(checkout.resolve("pom.xml"));
    Files.copy(
        Path.of(System.getProperty("rsrc.root"), "rsrc"),
        checkout.resolve("rsrc"),
        StandardCopyOption.COPY_ATTRIBUTES);
    tool("java", "printf '[%s]' \"$PWD\" \"$@\"; exit ${STATUS:-0}");
    maven("echo noise");
  }

  private void maven(String lastCommand) throws Exception {
    tool(
        "mvn",
        "echo \"$*\" >> ../builds; mkdir -p extras/cli/target; : > extras/cli/target/rsrc.jar; "
            + lastCommand);
  }

  private void tool(String name, String script) throws Exception {
    Path file = Files.createDirectories(dir.resolve("bin")).resolve(name);
    assertThat(Files.writeString(file, "#!/bin/sh\n" + script).toFile().setExecutable(true))
        .isTrue();
  }

  private ProcessBuilder launcher(Path script, String... args) {
    List<String> command = new ArrayList<>(List.of(script.toString()));
    command.addAll(List.of(args));
    ProcessBuilder launcher = new ProcessBuilder(command).directory(dir.toFile());
    launcher.environment().put("JAVA_HOME", dir.toString());
    launcher.environment().put("PATH", dir.resolve("bin") + ":" + System.getenv("PATH"));
    return launcher;
  }

  private String run(ProcessBuilder launcher, int status) {
    try (ChildJvm child = ChildJvm.start(launcher)) {
      assertThat(child.awaitExit()).as(child.output()).isEqualTo(status);
      return child.output();
    }
  }

  private int buildsAfterARun() throws Exception {
    run(launcher(checkout.resolve("rsrc")), 0);
    return Files.readAllLines(dir.resolve("builds")).size();
  }

  private void ageCheckout() throws Exception {
    FileTime earlier = FileTime.from(Instant.now().minusSeconds(60));
    try (Stream<Path> files = Files.walk(checkout)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, earlier);
      }
    }
  }

  @Test
  void buildsOnlyWhenTheJarIsMissingOrStale() throws Exception {
    assertThat(buildsAfterARun()).isEqualTo(1);
    assertThat(buildsAfterARun()).isEqualTo(1);

    ageCheckout();
    Files.writeString(source, "edited");
    assertThat(buildsAfterARun()).isEqualTo(2);

    ageCheckout();
    Files.delete(source);
    assertThat(buildsAfterARun()).isEqualTo(3);
    assertThat(Files.readString(dir.resolve("builds"))).contains("-Dquick");
  }

  @Test
  void throughLinksItKeepsTheDirectoryTheArgumentsAndTheStatus() throws Exception {
    Files.createSymbolicLink(dir.resolve("bin/near"), Path.of("../a checkout/rsrc"));
    Path link = Files.createSymbolicLink(dir.resolve("far"), dir.resolve("bin/near"));
    ProcessBuilder launcher = launcher(link, "print", "two words", "", "*");
    launcher.environment().put("STATUS", "1");

    assertThat(run(launcher, 1))
        .contains("[" + dir + "]")
        .endsWith("[-jar][" + jar + "][print][two words][][*]")
        .doesNotContain("noise");
  }

  @Test
  void aFailedBuildShowsWhyAndLeavesNoJar() throws Exception {
    maven("echo 'cannot find symbol'; exit 1");

    assertThat(run(launcher(checkout.resolve("rsrc")), 2))
        .contains("cannot find symbol", "rsrc: The build failed");
    assertThat(jar).doesNotExist();
  }

  @Test
  void aMissingJavaGetsOneLine() throws Exception {
    Files.delete(dir.resolve("bin/java"));

    assertThat(run(launcher(checkout.resolve("rsrc")), 2)).hasLineCount(1).contains("JAVA_HOME");
  }
}
