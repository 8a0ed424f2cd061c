package dev.rsrc.cli.demo;

import dev.rsrc.cli.CommandFailure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.Arrays;
import jdk.jfr.Configuration;
import jdk.jfr.Recording;

/** An ordinary flight recording, plus the stack of each allocation. */
final class DemoRecording {
  private static final byte[] MAGIC = {'F', 'L', 'R', 0};

  private DemoRecording() {}

  /** It is written when it is stopped, or else when the JVM exits. */
  static Recording start(Path file) {
    if (Files.isDirectory(file)) {
      throw new CommandFailure("Cannot record to " + file + ": it is a directory.");
    }
    try {
      if (Files.exists(file) && !isReplaceable(file)) {
        throw new CommandFailure("Will not overwrite " + file + ", which is not a recording.");
      }
      Recording recording = new Recording(Configuration.getConfiguration("default"));
      recording.enable("dev.rsrc.Allocate").withStackTrace();
      // People pass a demo's recording around, and an environment may hold secrets.
      recording.disable("jdk.InitialEnvironmentVariable");
      recording.disable("jdk.SystemProcess");
      recording.setDestination(file);
      recording.setDumpOnExit(true);
      recording.start();
      return recording;
    } catch (NoSuchFileException e) {
      throw new CommandFailure("Cannot record to " + file + ": its directory does not exist.", e);
    } catch (AccessDeniedException e) {
      throw new CommandFailure("Cannot record to " + file + ": this user may not write it.", e);
    } catch (IOException | ParseException e) {
      throw new CommandFailure("Cannot record to " + file + ": " + e.getMessage(), e);
    }
  }

  private static boolean isReplaceable(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] start = in.readNBytes(MAGIC.length);
      return start.length == 0 || Arrays.equals(start, MAGIC);
    }
  }
}
