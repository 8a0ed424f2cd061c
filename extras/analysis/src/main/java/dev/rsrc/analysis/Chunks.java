package dev.rsrc.analysis;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The chunk headers of a recording. The JDK's parser keeps them to itself, finds a cut only when it
 * gets there, and waits without end for a chunk that a dead JVM left unfinished.
 */
final class Chunks {
  private static final int MAGIC = 0x464c5200;
  private static final int HEADER_LENGTH = 68;
  private static final int VERSION_AT = 4;
  private static final int SIZE_AT = 8;
  private static final int CONSTANTS_AT = 16;
  private static final int METADATA_AT = 24;
  private static final int START_AT = 32;
  private static final int DURATION_AT = 40;
  private static final int STATE_AT = 64;

  /** How many bytes of the file had been written by each time. */
  private final NavigableMap<Long, Long> written = new TreeMap<>();

  private long length;
  private long unfinishedAt = -1;

  private Chunks() {}

  static Chunks read(Path file, Function<String, RecordingException> refusal) throws IOException {
    Chunks chunks = new Chunks();
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      while (chunks.length < in.length() && !chunks.unfinished()) {
        chunks.readNext(in, refusal);
      }
    }
    if (chunks.length == 0) {
      throw refusal.apply("is cut short: its JVM ended before it had written any event");
    }
    return chunks;
  }

  private void readNext(RandomAccessFile in, Function<String, RecordingException> refusal)
      throws IOException {
    long left = in.length() - length;
    if (left < HEADER_LENGTH) {
      throw refusal.apply("is cut short or damaged: no whole chunk header at byte " + length);
    }
    byte[] bytes = new byte[HEADER_LENGTH];
    in.seek(length);
    in.readFully(bytes);
    ByteBuffer header = ByteBuffer.wrap(bytes);
    if (header.getInt(0) != MAGIC) {
      throw refusal.apply("is damaged: no chunk starts at byte " + length);
    }
    int version = header.getShort(VERSION_AT);
    if (version != 1 && version != 2) {
      throw refusal.apply("has format version " + version + ", and only 1 and 2 can be read");
    }
    long size = header.getLong(SIZE_AT);
    if (size > left) {
      throw refusal.apply(
          "is cut short: it has " + in.length() + " bytes of at least " + (length + size));
    }
    if (header.get(STATE_AT) != 0) {
      unfinishedAt = length;
      if (header.getLong(METADATA_AT) == 0) {
        return;
      }
    }
    long start = header.getLong(START_AT);
    long end = start + header.getLong(DURATION_AT);
    if (!inside(header.getLong(METADATA_AT), size)
        || !inside(header.getLong(CONSTANTS_AT), size)
        || start < 0
        || end < start) {
      throw refusal.apply("is damaged: the chunk header at byte " + length + " makes no sense");
    }
    written.put(start, length);
    length += size;
    written.put(end, length);
  }

  private static boolean inside(long position, long size) {
    return position >= HEADER_LENGTH && position < size;
  }

  long start() {
    return written.firstKey();
  }

  long end() {
    return written.lastKey();
  }

  /** Whether the JVM was still writing the last chunk. */
  boolean unfinished() {
    return unfinishedAt >= 0;
  }

  /** Makes a copy of an unfinished recording end at its last flush. */
  void finish(Path copy) throws IOException {
    try (RandomAccessFile out = new RandomAccessFile(copy.toFile(), "rw")) {
      out.seek(unfinishedAt + STATE_AT);
      out.write(0);
      out.setLength(length);
    }
  }

  /** About how much of the file lies before an event of this time. */
  double fractionAt(long time) {
    Map.Entry<Long, Long> before = written.floorEntry(time);
    Map.Entry<Long, Long> after = written.higherEntry(time);
    if (before == null || after == null) {
      return before == null ? 0 : 1;
    }
    double part = (double) (time - before.getKey()) / (after.getKey() - before.getKey());
    return (before.getValue() + part * (after.getValue() - before.getValue())) / length;
  }
}
