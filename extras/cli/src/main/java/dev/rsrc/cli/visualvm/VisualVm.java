package dev.rsrc.cli.visualvm;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rsrc.cli.CommandFailure;
import dev.rsrc.internal.report.Text;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An installed VisualVM. */
final class VisualVm {
  private static final String SYSTEM = System.getProperty("os.name");
  private static final boolean WINDOWS = SYSTEM.startsWith("Windows");
  private static final Path MAC_LAUNCHER =
      Path.of("/Applications/VisualVM.app/Contents/MacOS/visualvm");
  private static final int SEARCH_MILLIS = 120_000;

  private final Path launcher;

  private VisualVm(Path launcher) {
    this.launcher = launcher;
  }

  /** Fails unless there is a VisualVM, and a display for it. */
  static VisualVm find(@Nullable Path given, Map<String, String> environment) {
    if (given != null && !isProgram(given)) {
      throw new CommandFailure(
          Text.quote(given.toString()) + " is not a program: --visualvm takes its bin/visualvm.");
    }
    Path launcher =
        Optional.ofNullable(given)
            .or(() -> search(environment.getOrDefault(WINDOWS ? "Path" : "PATH", "")))
            .orElseThrow(
                () ->
                    new CommandFailure(
                        "VisualVM is not on the PATH. Install it (Debian: apt install visualvm"
                            + " default-jdk), or name its launcher with --visualvm."));
    boolean needsX = !WINDOWS && !SYSTEM.startsWith("Mac");
    if (needsX && environment.getOrDefault("DISPLAY", "").isBlank()) {
      throw new CommandFailure(
          "VisualVM needs a display, and DISPLAY is not set. In a terminal, use rsrc top.");
    }
    return new VisualVm(launcher.toAbsolutePath());
  }

  /** VisualVM's launcher has a shell evaluate its arguments, so some paths would run as code. */
  static String passable(Path path) {
    String text = path.toString();
    if (!WINDOWS && text.chars().anyMatch(c -> "$`\"\\".indexOf(c) >= 0)) {
      throw new CommandFailure(
          "VisualVM cannot be given a path with $, `, \" or \\ in it: " + Text.quote(text));
    }
    return text;
  }

  /** Returns when VisualVM has been closed. */
  void run(Workspace workspace, Path userDirectory, Subject subject)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(launcher.toString(), "--nosplash"));
    command.addAll(List.of("--userdir", passable(userDirectory)));
    command.addAll(List.of("--cachedir", passable(workspace.directory().resolve("cache"))));
    command.add("-J-Drsrc.visualvm.select=true");
    // By default it looks for a pid for 5 s, which on a busy machine ends before it lists any JVM.
    command.add("-J-Dvisualvm.search.process.timeout=" + SEARCH_MILLIS);
    command.addAll(subject.arguments());
    Path output = workspace.directory().resolve("visualvm.out");
    ProcessBuilder visualVm =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
    int status = workspace.start(visualVm).waitFor();
    if (status != 0 && !workspace.isClosing()) {
      throw new CommandFailure("VisualVM ended with status " + status + ": " + complaint(output));
    }
  }

  private static String complaint(Path output) throws IOException {
    List<String> lines =
        new String(Files.readAllBytes(output), UTF_8)
            .lines()
            .filter(
                line -> !line.isBlank() && !line.startsWith("\t") && !line.startsWith("WARNING"))
            .toList();
    return lines.isEmpty() ? "it printed no reason." : Text.cut(lines.get(lines.size() - 1));
  }

  private static Optional<Path> search(String searchPath) {
    Stream<Path> onPath =
        Stream.of(searchPath.split(File.pathSeparator, -1))
            .filter(directory -> !directory.isEmpty())
            .map(directory -> Path.of(directory, WINDOWS ? "visualvm.exe" : "visualvm"));
    return Stream.concat(onPath, Stream.of(MAC_LAUNCHER)).filter(VisualVm::isProgram).findFirst();
  }

  private static boolean isProgram(Path path) {
    return Files.isRegularFile(path) && Files.isExecutable(path);
  }
}
