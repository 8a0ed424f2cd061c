package dev.rsrc.cli.visualvm;

import dev.rsrc.testing.ChildJvm;
import dev.rsrc.testing.Jdks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A copy of rsrc.jar away from the checkout, and the processes of a test. VisualVM lists every JVM
 * of its user, and root's lists them all, so root runs them as nobody.
 */
final class Sandbox implements AutoCloseable {
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  final Path home;
  final Path jar;
  private final Deque<ChildJvm> children = new ArrayDeque<>();

  Sandbox(Path emptyDirectory) throws IOException {
    home = emptyDirectory;
    jar = home.resolve("rsrc.jar");
    Files.copy(Path.of(System.getProperty("rsrc.root"), "extras/cli/target/rsrc.jar"), jar);
    Files.createDirectory(home.resolve("bin"));
    Files.createDirectory(home.resolve("tmp"));
    handOver(home, jar, home.resolve("bin"), home.resolve("tmp"));
  }

  /** Makes files the property of the user that the processes run as. */
  void handOver(Path... files) throws IOException {
    for (Path file : ROOT ? files : new Path[0]) {
      Files.setOwner(
          file,
          file.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
    }
  }

  /** Puts a shell script on the PATH of {@link #rsrc}, as {@code visualvm}. */
  Path installLauncher(String script) throws IOException {
    Path launcher = Files.writeString(home.resolve("bin/visualvm"), "#!/bin/sh\n" + script + "\n");
    return Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  /** Starts {@code rsrc visualvm} with only {@link #installLauncher}'s VisualVM on its PATH. */
  ChildJvm rsrc(String display, String... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of("-Djava.io.tmpdir=" + home.resolve("tmp"), "-jar", jar.toString(), "visualvm"));
    command.addAll(List.of(arguments));
    return java(Map.of("DISPLAY", display, "PATH", home.resolve("bin").toString()), command);
  }

  ChildJvm java(Map<String, String> environment, List<String> arguments) {
    List<String> command = new ArrayList<>(List.of(Jdks.current().resolve("bin/java").toString()));
    command.addAll(arguments);
    return start(environment, command);
  }

  ChildJvm start(Map<String, String> environment, List<String> command) {
    List<String> line = new ArrayList<>();
    if (ROOT) {
      line.addAll(List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups"));
    }
    line.addAll(List.of("env", "-i", "HOME=" + home, "LANG=C.UTF-8"));
    environment.forEach((name, value) -> line.add(name + "=" + value));
    line.addAll(command);
    return adopt(ChildJvm.start(new ProcessBuilder(line).directory(home.toFile())));
  }

  ChildJvm adopt(ChildJvm child) {
    children.push(child);
    return child;
  }

  /** The temporary directories of the {@code rsrc visualvm} commands that are running. */
  List<Path> workspaces() throws IOException {
    try (Stream<Path> files = Files.list(home.resolve("tmp"))) {
      return files.toList();
    }
  }

  @Override
  public void close() {
    children.forEach(ChildJvm::close);
  }
}
