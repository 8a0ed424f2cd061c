package dev.rsrc.cli.visualvm;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A temporary directory and the processes that use it. Both go when it is closed, or at Ctrl-C.
 *
 * <p>A lasting directory would not do: a second VisualVM on the same one hands its arguments to the
 * first and exits, which would end its demo.
 */
final class Workspace implements AutoCloseable {
  private static final int GRACE_SECONDS = 5;

  private final Path directory = Files.createTempDirectory("rsrc-visualvm");
  private final List<Process> processes = new ArrayList<>();
  private final Thread onExit = new Thread(this::clear, "end VisualVM");
  private volatile boolean closing;

  Workspace() throws IOException {
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  Path directory() {
    return directory;
  }

  synchronized Process start(ProcessBuilder command) throws IOException {
    if (closing) {
      throw new IOException("rsrc is ending");
    }
    Process process = command.start();
    processes.add(process);
    return process;
  }

  boolean isClosing() {
    return closing;
  }

  @Override
  public void close() {
    clear();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      // The hook is already running, and finds nothing left to do.
    }
  }

  private synchronized void clear() {
    closing = true;
    // VisualVM's launcher is a script, and the JVM is its child.
    List<ProcessHandle> all =
        processes.stream()
            .flatMap(process -> Stream.concat(process.descendants(), Stream.of(process.toHandle())))
            .toList();
    processes.clear();
    all.forEach(ProcessHandle::destroy);
    for (ProcessHandle process : all) {
      process.onExit().completeOnTimeout(process, GRACE_SECONDS, SECONDS).join().destroyForcibly();
    }
    try (Stream<Path> files = Files.walk(directory)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    } catch (IOException | UncheckedIOException alreadyGone) {
      // What cannot be deleted is left to the system, which clears its temporary files.
    }
  }
}
