package dev.rsrc.analysis;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The chunk headers of a recording, read first so that a cut shows before a long analysis. */
final class Chunks {
  private static final int MAGIC = 0x464c5200;
  private static final int HEADER_LENGTH = 68;
  private static final int VERSION_AT = 4;
  private static final int SIZE_AT = 8;
  private static final int CONSTANTS_AT = 16;
  private static final int METADATA_AT = 24;
  private static final int START_AT = 32;
  private static final int DURATION_AT = 40;
  private static final int START_TICKS_AT = 48;
  private static final int TICKS_A_SECOND_AT = 56;
  private static final int STATE_AT = 64;

  private final List<Chunk> all = new ArrayList<>();
  private long length;
  private long start = Long.MAX_VALUE;
  private long end;
  private boolean unfinished;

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
      unfinished = true;
      if (header.getLong(METADATA_AT) == 0) {
        return;
      }
    }
    long from = header.getLong(START_AT);
    long to = from + header.getLong(DURATION_AT);
    if (!inside(header.getLong(METADATA_AT), size)
        || !inside(header.getLong(CONSTANTS_AT), size)
        || header.getLong(TICKS_A_SECOND_AT) <= 0
        || from < 0
        || to < from) {
      throw refusal.apply("is damaged: the chunk header at byte " + length + " makes no sense");
    }
    all.add(new Chunk(length, header));
    length += size;
    start = Math.min(start, from);
    end = Math.max(end, to);
  }

  private static boolean inside(long position, long size) {
    return position >= HEADER_LENGTH && position < size;
  }

  /** In the order of the file; never empty. */
  List<Chunk> all() {
    return all;
  }

  /** How many bytes of the file they take. */
  long length() {
    return length;
  }

  long start() {
    return start;
  }

  long end() {
    return end;
  }

  /** Whether the JVM was still writing the last chunk, which then ends at its last flush. */
  boolean unfinished() {
    return unfinished;
  }

  /** Where the parts of one chunk are in the file, and how its clock ran. */
  static final class Chunk {
    final long events;
    final long constants;
    final long metadata;
    final long end;
    private final long startNanos;
    private final long startTicks;
    private final double nanosInATick;

    private Chunk(long position, ByteBuffer header) {
      events = position + HEADER_LENGTH;
      constants = position + header.getLong(CONSTANTS_AT);
      metadata = position + header.getLong(METADATA_AT);
      end = position + header.getLong(SIZE_AT);
      startNanos = header.getLong(START_AT);
      startTicks = header.getLong(START_TICKS_AT);
      nanosInATick = (double) Nanos.SECOND / header.getLong(TICKS_A_SECOND_AT);
    }

    long timeOf(long ticks) {
      return startNanos + spanOf(ticks - startTicks);
    }

    long spanOf(long ticks) {
      return (long) (ticks * nanosInATick);
    }
  }
}
