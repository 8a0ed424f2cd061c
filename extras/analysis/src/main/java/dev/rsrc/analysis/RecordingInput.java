package dev.rsrc.analysis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A user's file, as a plain and whole recording that one can seek in. */
final class RecordingInput implements Closeable {
  private static final int MAX_LAYERS = 3;
  private static final int HEAD_LENGTH = 512;

  private enum Format {
    RECORDING,
    GZIP,
    ZIP,
    OTHER
  }

  private final Path original;
  private final List<Path> temporary = new ArrayList<>();
  private Path plain;
  private @Nullable Chunks chunks;

  private RecordingInput(Path original) {
    this.original = original;
    this.plain = original;
  }

  static RecordingInput open(Path file) throws IOException {
    RecordingInput input = new RecordingInput(file);
    try {
      input.prepare();
      return input;
    } catch (IOException e) {
      input.close();
      throw input.explain(e);
    }
  }

  Path plain() {
    return plain;
  }

  Chunks chunks() {
    return Objects.requireNonNull(chunks);
  }

  RecordingException refusal(String predicate, Throwable cause) {
    return new RecordingException(original + " " + predicate, cause);
  }

  private RecordingException refusal(String predicate) {
    return new RecordingException(original + " " + predicate);
  }

  private IOException explain(IOException problem) {
    if (Thread.currentThread().isInterrupted()) {
      return new InterruptedIOException("Interrupted while reading " + original);
    } else if (problem instanceof RecordingException) {
      return problem;
    } else if (problem instanceof EOFException) {
      return refusal("is cut short: its compressed data ends too soon", problem);
    } else if (problem instanceof ZipException) {
      return refusal("is a cut or damaged archive: " + problem.getMessage(), problem);
    } else if (problem instanceof AccessDeniedException) {
      return refusal("cannot be read: no permission for " + problem.getMessage(), problem);
    }
    return refusal("cannot be read or unpacked: " + problem.getMessage(), problem);
  }

  private void prepare() throws IOException {
    if (Files.notExists(original)) {
      throw refusal("does not exist");
    }
    if (Files.isDirectory(original)) {
      throw refusal("is a directory; if it holds a JVM's chunks, join them with jfr assemble");
    }
    if (!Files.isRegularFile(original)) {
      spool(Files.newInputStream(original));
    }
    unpack();
    chunks = Chunks.read(plain, this::refusal);
  }

  private void unpack() throws IOException {
    for (int layers = 0; layers <= MAX_LAYERS; layers++) {
      Format format;
      try (InputStream in = Files.newInputStream(plain)) {
        format = requireKnown(in.readNBytes(HEAD_LENGTH));
      }
      if (format == Format.RECORDING) {
        return;
      } else if (format == Format.ZIP) {
        unzip();
      } else {
        try (InputStream packed = Files.newInputStream(plain)) {
          spool(new GZIPInputStream(packed, 1 << 16));
        }
      }
    }
    throw refusal("is packed more than " + MAX_LAYERS + " times over; unpack it first");
  }

  private void unzip() throws IOException {
    // Any byte is valid in this charset, and Windows writes names in its own code page.
    try (ZipFile zip = new ZipFile(plain.toFile(), ISO_8859_1)) {
      List<ZipEntry> recordings = new ArrayList<>();
      for (ZipEntry entry : Collections.list(zip.entries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          Format format = formatOf(in.readNBytes(HEAD_LENGTH));
          if (format == Format.RECORDING
              || (format != Format.OTHER && entry.getName().contains(".jfr"))) {
            recordings.add(entry);
          }
        }
      }
      if (recordings.isEmpty()) {
        throw refusal("is a zip archive with no flight recording in it");
      }
      if (recordings.size() > 1) {
        throw refusal(
            String.format(
                Locale.ROOT,
                "holds %d recordings, such as %s and %s; unpack it and name one",
                recordings.size(),
                recordings.get(0).getName(),
                recordings.get(1).getName()));
      }
      spool(zip.getInputStream(recordings.get(0)));
    }
  }

  /** Looks at the head first, so that no disk is filled with what is no recording. */
  private void spool(InputStream source) throws IOException {
    try (InputStream in = source) {
      byte[] head = in.readNBytes(HEAD_LENGTH);
      requireKnown(head);
      Path copy = Files.createTempFile("rsrc-", ".jfr");
      temporary.add(copy);
      try (OutputStream out = Files.newOutputStream(copy)) {
        out.write(head);
        in.transferTo(out);
      }
      plain = copy;
    }
  }

  private Format requireKnown(byte[] head) throws RecordingException {
    Format format = formatOf(head);
    if (format != Format.OTHER) {
      return format;
    }
    String text = new String(head, ISO_8859_1);
    if (text.isEmpty()) {
      throw refusal("is empty; a JVM writes its recording when that is stopped or dumped");
    } else if (text.startsWith("ustar", 257)) {
      throw refusal("is a tar archive; unpack it first");
    } else if (text.startsWith("JAVA PROFILE")) {
      throw refusal("is a heap dump, not a flight recording");
    } else if (text.startsWith("\u0004\"M\u0018")) {
      throw refusal("is packed with LZ4; unpack it first");
    }
    throw refusal("is not a flight recording: it starts like none, nor like a gzip or zip file");
  }

  private static Format formatOf(byte[] head) {
    String text = new String(head, ISO_8859_1);
    if (text.startsWith("FLR\0")) {
      return Format.RECORDING;
    } else if (text.startsWith("\u001f\u008b")) {
      return Format.GZIP;
    } else if (text.startsWith("PK\3\4") || text.startsWith("PK\5\6")) {
      return Format.ZIP;
    }
    return Format.OTHER;
  }

  @Override
  public void close() throws IOException {
    for (Path copy : temporary) {
      Files.deleteIfExists(copy);
    }
  }
}
