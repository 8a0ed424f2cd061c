package dev.rsrc.cli.demo;

import dev.rsrc.cli.CommandFailure;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The files below a path, handed out round and round. They are only ever read. */
final class SourceFiles {
  // Enough for a demo, and found quickly even below the root of a disk.
  private static final int MAX_FILES = 10_000;

  private final Path root;
  private final List<Path> files;
  private final AtomicLong turn = new AtomicLong();
  private final AtomicInteger failuresInARow = new AtomicInteger();

  private SourceFiles(Path root, List<Path> files) {
    this.root = root;
    this.files = files;
  }

  /** Fails with one line if there is nothing to read. */
  static SourceFiles below(Path root) {
    if (root.toString().isEmpty()) {
      throw new CommandFailure("PATH is an empty string. Name a file or a directory.");
    }
    try {
      Path real = root.toRealPath();
      if (!Files.isReadable(real)) {
        throw new AccessDeniedException(root.toString());
      }
      List<Path> files = find(real);
      if (files.isEmpty()) {
        String why = Files.isRegularFile(real) ? " is empty." : " is not a file or a directory.";
        throw new CommandFailure(
            root + (Files.isDirectory(real) ? " holds no readable file that has content." : why));
      }
      return new SourceFiles(root, files);
    } catch (NoSuchFileException e) {
      throw new CommandFailure(root + " does not exist.", e);
    } catch (AccessDeniedException e) {
      throw new CommandFailure(root + " may not be read by this user.", e);
    } catch (IOException e) {
      throw new CommandFailure("Cannot read " + e.getMessage(), e);
    }
  }

  private static List<Path> find(Path root) throws IOException {
    List<Path> files = new ArrayList<>();
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            // A link to a file counts. Links to directories are not followed, as they may loop.
            if (Files.isRegularFile(file) && Files.isReadable(file) && file.toFile().length() > 0) {
              files.add(file);
            }
            return files.size() < MAX_FILES ? FileVisitResult.CONTINUE : FileVisitResult.TERMINATE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException unreadable) {
            return FileVisitResult.CONTINUE;
          }
        });
    return files;
  }

  int count() {
    return files.size();
  }

  /** Has the archiver read the next file. One that has become unreadable is passed over. */
  void feedNext(Archiver archiver) throws InterruptedException {
    Path file = files.get(Math.floorMod(turn.getAndIncrement(), files.size()));
    try (FileChannel channel = FileChannel.open(file)) {
      archiver.read(channel);
      failuresInARow.set(0);
    } catch (ClosedByInterruptException e) {
      throw new InterruptedException();
    } catch (IOException e) {
      if (failuresInARow.incrementAndGet() > 2 * files.size()) {
        throw new CommandFailure("Nothing in " + root + " can be read any more: " + e, e);
      }
    }
  }
}
