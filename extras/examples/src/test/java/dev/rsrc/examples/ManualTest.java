package dev.rsrc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rsrc.testing.ChildJvm;
import dev.rsrc.testing.Jdks;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles each Java block of the README and of docs/, and runs it in a JVM of its own. */
class ManualTest {
  private static final Path ROOT = Path.of(System.getProperty("rsrc.root"));
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @TempDir private Path folder;

  static List<Example> examples() throws IOException {
    List<Example> examples = new ArrayList<>();
    try (Stream<Path> top = Files.list(ROOT);
        Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
      for (Path page : Stream.concat(top, docs).sorted().toList()) {
        if (page.toString().endsWith(".md")) {
          examples.addAll(Example.allIn(ROOT.relativize(page).toString(), Files.readString(page)));
        }
      }
    }
    return examples;
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("examples")
  void exampleRunsToItsEnd(Example example) throws IOException {
    assertThat(run(example)).as("%s", example).doesNotContain("Exception in thread");
  }

  @Test
  void exampleThatDoesNotCompileFailsAtItsLineOfThePage() {
    assertThatThrownBy(() -> run("Text.\n\n  ```java\n  import java.io.*;\n  nonsense();\n  ```"))
        .hasMessageContainingAll("page.md:4", "Example.java:5", "nonsense");
  }

  @Test
  void exampleThatThrowsFails() {
    assertThatThrownBy(() -> run("```java\nPools.fixed(\"p\", 8).build().allocate(\"a\", 9);\n```"))
        .hasMessageContaining("IllegalArgumentException");
  }

  @Test
  void exampleWithAFailingTestFails() {
    String page =
        """
        ```java
        import org.junit.jupiter.api.Test;

        @dev.rsrc.junit.NoLeaks(graceMillis = 0)
        class LeakyTest {
          @Test
          void leaks() {
            Pools.fixed("packets", 8).build().allocate("rx");
          }
        }
        ```
        """;
    assertThatThrownBy(() -> run(page)).hasMessageContaining("LeakyTest.leaks(LeakyTest.java:8)");
  }

  private void run(String markdown) throws IOException {
    run(Example.allIn("page.md", markdown).get(0));
  }

  private String run(Example example) throws IOException {
    List<Path> jdks = Jdks.all();
    Path jdk = jdks.get(example.needsJava25() ? jdks.size() - 1 : 0);
    assumeTrue(
        !example.needsJava25() || jdks.size() > 1 || Runtime.version().feature() >= 25,
        "Set RSRC_JAVA25_HOME to run this example");
    Path source =
        Files.writeString(folder.resolve(example.className() + ".java"), example.source());
    List<String> command = new ArrayList<>(List.of(jdk.resolve("bin/java").toString(), "-ea"));
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-cp", "." + File.pathSeparator + CLASS_PATH));
    if (example.hasTests()) {
      command.add(TestLauncher.class.getName());
    }
    command.add(example.className());
    try {
      Javac.compile(folder, "-cp", CLASS_PATH, source);
      try (ChildJvm child =
          ChildJvm.start(new ProcessBuilder(command).directory(folder.toFile()))) {
        return child.awaitSuccess();
      }
    } catch (AssertionError failure) {
      throw new AssertionError(example + ": " + failure.getMessage(), failure);
    }
  }
}
