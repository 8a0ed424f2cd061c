package dev.rsrc.cli.visualvm;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.rsrc.testing.Await;
import dev.rsrc.testing.ChildJvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowingConsumer;

/** Real VisualVM on a virtual display, started by {@code rsrc visualvm} as a user would. */
final class Desktop implements AutoCloseable {
  private static final String PACKAGE = Desktop.class.getPackageName().replace('.', '/');

  final Sandbox sandbox;
  final Screen screen;
  private final Path visualVm = installed("visualvm");
  private final Path xvfb = installed("Xvfb");
  private final Path testClasses;
  private final Path socket;
  private final ChildJvm server;
  private final String display;

  Desktop(Path emptyDirectory) throws Exception {
    sandbox = new Sandbox(emptyDirectory);
    testClasses = packTestClasses(sandbox.home.resolve("tests.jar"));
    socket = sandbox.home.resolve("screen");
    screen = new Screen(socket);
    sandbox.handOver(testClasses);
    String options =
        Stream.of(
                "-javaagent:" + testClasses + "=" + socket,
                "-Duser.home=" + sandbox.home,
                "-Djava.io.tmpdir=" + sandbox.home,
                // It does not live long enough to gain from the optimising compiler.
                "-XX:TieredStopAtLevel=1")
            .map(option -> "'-J" + option + "'")
            .collect(joining(" "));
    sandbox.installLauncher(
        "PATH='%s' exec '%s' %s \"$@\"".formatted(System.getenv("PATH"), visualVm, options));
    server =
        ChildJvm.start(
            new ProcessBuilder(
                "sh",
                "-c",
                "exec \"$0\" -displayfd 1 -nolisten tcp -screen 0 1600x1100x24 2>/dev/null",
                xvfb.toString()));
    display = ":" + server.awaitOutput("\n").strip();
  }

  /** Starts a {@link PooledApplication}. */
  ChildJvm startApplication(String... jvmOptions) {
    List<String> arguments = new ArrayList<>(List.of(jvmOptions));
    arguments.addAll(
        List.of("-cp", sandbox.jar + ":" + testClasses, PooledApplication.class.getName()));
    ChildJvm application = sandbox.java(Map.of(), arguments);
    application.awaitOutput("ready");
    return application;
  }

  /** Runs {@code rsrc visualvm}, and returns once the tab is showing. */
  ChildJvm startVisualVm(String... arguments) throws IOException {
    ChildJvm rsrc = sandbox.rsrc(display, arguments);
    rsrc.awaitOutput("Opening");
    // Swing must not be touched before VisualVM has set it up.
    Path log = userDirectory().resolve("var/log/messages.log");
    Await.until(
        "VisualVM has started",
        () -> {
          assertThat(rsrc.output()).doesNotContain("rsrc: ");
          return Files.exists(log) && log().contains("Turning on modules");
        });
    Await.until("the tab is showing", () -> screen.isShowing("Pools"));
    return rsrc;
  }

  /** Has the VisualVM that is running open something else. */
  void open(String option, Object value) throws IOException {
    String user = userDirectory().toString();
    String cache = userDirectory().resolveSibling("cache").toString();
    sandbox
        .start(
            Map.of("DISPLAY", display, "PATH", System.getenv("PATH")),
            List.of(
                visualVm.toString(), "--userdir", user, "--cachedir", cache, option, "" + value))
        .awaitSuccess();
  }

  String log() throws IOException {
    return Files.readString(userDirectory().resolve("var/log/messages.log"));
  }

  /** Waits until what the screen shows passes the assertions. */
  static <T> void eventually(Supplier<T> shown, ThrowingConsumer<T> assertions) {
    AssertionError[] last = new AssertionError[1];
    try {
      Await.until(
          "the screen is as expected",
          () -> {
            try {
              assertions.accept(shown.get());
              return true;
            } catch (AssertionError notYet) {
              last[0] = notYet;
              return false;
            }
          });
    } catch (AssertionError gaveUp) {
      throw last[0] == null ? gaveUp : last[0];
    }
  }

  @Override
  public void close() {
    sandbox.close();
    // Asked politely, Xvfb removes its socket.
    ProcessHandle.of(server.pid()).ifPresent(ProcessHandle::destroy);
    server.awaitExit();
    server.close();
  }

  private Path userDirectory() throws IOException {
    return sandbox.workspaces().get(0).resolve("user");
  }

  private static Path packTestClasses(Path jar) throws Exception {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", ScreenAgent.class.getName());
    Path classes = Path.of(Desktop.class.getResource("Desktop.class").toURI()).getParent();
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
        Stream<Path> files = Files.list(classes)) {
      for (Path file : files.toList()) {
        out.putNextEntry(new JarEntry(PACKAGE + "/" + file.getFileName()));
        Files.copy(file, out);
      }
    }
    return jar;
  }

  private static Path installed(String program) {
    String advice = "No " + program + ". On Debian: apt install visualvm default-jdk xvfb";
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(directory -> Path.of(directory, program))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseGet(() -> System.getenv("CI") != null ? fail(advice) : abort(advice));
  }
}
