package dev.rsrc.analysis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A position in a recording, with the encodings of its numbers and texts. */
final class Bytes {
  /** The first byte of a text that stands in the constant pool. Its key follows. */
  static final int CONSTANT_TEXT = 2;

  private static final int NULL_TEXT = 0;
  private static final int EMPTY_TEXT = 1;
  private static final int UTF_8_TEXT = 3;
  private static final int CHARS_TEXT = 4;
  private static final int LATIN_1_TEXT = 5;
  private static final int MAX_SHARED_LENGTH = 64;
  private static final int SHARED_TEXTS = 1024;

  private final RandomAccessFile file;
  private final byte[] buffer;
  private long bufferStart;
  private int at;
  private int filled;
  private long end;

  // Most texts are the same few names. Sharing them saves making and hashing one for each event.
  private final byte[][] sharedBytes = new byte[SHARED_TEXTS][0];
  private final String[] shared = new String[SHARED_TEXTS];

  Bytes(RandomAccessFile file, int bufferSize) {
    this.file = file;
    this.buffer = new byte[bufferSize];
  }

  long position() {
    return bufferStart + at;
  }

  /** Goes to a stretch of the file. No length read in it may reach past its end. */
  void seek(long position, long stretchEnd) {
    end = stretchEnd;
    if (position >= bufferStart && position - bufferStart <= filled) {
      at = (int) (position - bufferStart);
    } else {
      bufferStart = position;
      at = 0;
      filled = 0;
    }
  }

  /** Goes to the event at a position, reads its size, and returns where it ends. */
  long enterEvent(long position, long chunkEnd) throws IOException {
    seek(position, chunkEnd);
    long size = readLong();
    if (size <= 0 || size > chunkEnd - position) {
      throw damage("an event of " + size + " bytes");
    }
    end = position + size;
    return end;
  }

  void requireInside() throws IOException {
    if (position() > end) {
      throw damage("an event that runs past its end");
    }
  }

  IOException damage(String what) {
    return new IOException(what + " near byte " + position());
  }

  int readByte() throws IOException {
    if (at == filled) {
      refill();
    }
    return buffer[at++] & 0xff;
  }

  private void refill() throws IOException {
    bufferStart += filled;
    at = 0;
    file.seek(bufferStart);
    filled = Math.max(0, file.read(buffer));
    if (filled == 0) {
      throw damage("the end of the file within an event");
    }
  }

  /** Seven bits a byte, lowest first, but eight in the ninth. */
  long readLong() throws IOException {
    // Nearly every number lies whole in the buffer, and is read without a check for each byte.
    if (filled - at >= Long.BYTES) {
      long value = 0;
      for (int i = 0; i < Long.BYTES; i++) {
        byte next = buffer[at + i];
        value |= (next & 0x7fL) << (7 * i);
        if (next >= 0) {
          at += i + 1;
          return value;
        }
      }
    }
    return readLongByBytes();
  }

  private long readLongByBytes() throws IOException {
    long value = 0;
    for (int shift = 0; shift < 56; shift += 7) {
      int next = readByte();
      value |= (long) (next & 0x7f) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    return value | ((long) readByte() << 56);
  }

  /** Reads how many things follow. Each takes a byte at least, which bounds what damage can ask. */
  int readCount() throws IOException {
    long count = readLong();
    if (count < 0 || count > Math.min(Integer.MAX_VALUE, end - position())) {
      throw damage("a length of " + count);
    }
    return (int) count;
  }

  void skip(int count) {
    seek(position() + count, end);
  }

  /** Reads the rest of a text that is written in place, given its first byte. */
  @Nullable String readText(int encoding) throws IOException {
    switch (encoding) {
      case NULL_TEXT:
        return null;
      case EMPTY_TEXT:
        return "";
      case CHARS_TEXT:
        return readChars(readCount());
      case UTF_8_TEXT:
      case LATIN_1_TEXT:
        return readEncoded(readCount(), encoding == UTF_8_TEXT);
      default:
        throw damage("a text of the unknown encoding " + encoding);
    }
  }

  private String readEncoded(int length, boolean utf8) throws IOException {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) readByte();
    }
    return new String(bytes, utf8 ? UTF_8 : ISO_8859_1);
  }

  private String readChars(int length) throws IOException {
    if (length > 0 && length <= MAX_SHARED_LENGTH && length <= filled - at) {
      String ascii = readShared(length);
      if (ascii != null) {
        return ascii;
      }
    }
    char[] chars = new char[length];
    for (int i = 0; i < length; i++) {
      chars[i] = (char) readLong();
    }
    return new String(chars);
  }

  /** Reads nothing, and returns null, unless each of the characters is one byte. */
  private @Nullable String readShared(int length) {
    int hash = 0;
    int allBits = 0;
    for (int i = at; i < at + length; i++) {
      hash = 31 * hash + buffer[i];
      allBits |= buffer[i];
    }
    if (allBits < 0) {
      return null;
    }
    int slot = (hash ^ (hash >>> 10)) & (SHARED_TEXTS - 1);
    if (!Arrays.equals(buffer, at, at + length, sharedBytes[slot], 0, sharedBytes[slot].length)) {
      sharedBytes[slot] = Arrays.copyOfRange(buffer, at, at + length);
      shared[slot] = new String(buffer, at, length, ISO_8859_1);
    }
    at += length;
    return shared[slot];
  }
}
