package dev.rsrc.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.util.AsciiString;
import io.netty.util.ByteProcessor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;

/** Random arguments for any method of {@link ByteBuf}. The same seed gives the same ones. */
final class CallArguments implements AutoCloseable {
  private final ByteBuf receiver;
  private final Random random;
  private final FileChannel file;
  private final List<ByteBuf> owned = new ArrayList<>();
  private final Object[] values;

  CallArguments(Method method, ByteBuf receiver, Random random, FileChannel file)
      throws IOException {
    this.receiver = receiver;
    this.random = random;
    this.file = file;
    Class<?>[] types = method.getParameterTypes();
    values = new Object[types.length];
    for (int i = 0; i < types.length; i++) {
      values[i] = valueOf(types[i]);
    }
    if (method.getName().matches("(set|write)(Byte|Short|Medium|Int|Long|Char)(LE)?")) {
      int last = types.length - 1;
      values[last] = types[last] == long.class ? (Object) random.nextLong() : random.nextInt();
    }
  }

  Object[] values() {
    return values;
  }

  String describe() {
    return describe(values);
  }

  /** All that a caller can see of a value. */
  static String describe(Object value) {
    if (value instanceof Object[] array) {
      return Arrays.stream(array).map(CallArguments::describe).toList().toString();
    } else if (value instanceof ByteBuf buffer) {
      return describeBuffer(buffer);
    } else if (value instanceof ByteBuffer view) {
      byte[] bytes = new byte[view.remaining()];
      view.duplicate().get(bytes);
      return describe(bytes) + " " + view.order() + " " + view.isReadOnly();
    } else if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    } else if (value instanceof ByteArrayOutputStream out) {
      return describe(out.toByteArray());
    } else if (value instanceof ByteArrayInputStream in) {
      return in.available() + " left";
    } else if (value instanceof FileChannel channel) {
      return describeFile(channel);
    }
    return value instanceof ByteProcessor ? "a processor" : String.valueOf(value);
  }

  @Override
  public void close() {
    owned.forEach(ByteBuf::release);
  }

  private static String describeBuffer(ByteBuf buffer) {
    if (buffer.refCnt() == 0) {
      return "released";
    }
    // Byte by byte, so that a fault in a bulk transfer cannot hide itself.
    byte[] bytes = new byte[buffer.capacity()];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = buffer.getByte(i);
    }
    return List.of(
            buffer.readerIndex(),
            buffer.writerIndex(),
            buffer.maxCapacity(),
            buffer.refCnt(),
            describe(bytes))
        .toString();
  }

  private static String describeFile(FileChannel channel) {
    try {
      ByteBuffer contents = ByteBuffer.allocate((int) channel.size());
      channel.read(contents, 0);
      return channel.position() + " in " + describe(contents.array());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Object valueOf(Class<?> type) throws IOException {
    return switch (type.getSimpleName()) {
      case "int" -> random.nextInt(4) == 0 ? random.nextInt(200) - 20 : random.nextInt(24);
      case "long" -> (long) random.nextInt(30);
      case "byte" -> (byte) random.nextInt();
      case "boolean" -> random.nextBoolean();
      case "float" -> random.nextFloat();
      case "double" -> random.nextDouble();
      case "byte[]" -> bytes();
      case "ByteBuf", "Object" -> buffer();
      case "ByteBuffer" -> view();
      case "ByteOrder" -> oneOf(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN);
      case "Charset" -> oneOf(UTF_8, US_ASCII, ISO_8859_1, UTF_16);
      case "CharSequence" -> oneOf("", "plain", "grün € \uD83D\uDE00", new AsciiString("ascii"));
      case "ByteProcessor" -> (ByteProcessor) b -> (b & 15) != 3;
      case "InputStream" -> new ByteArrayInputStream(bytes());
      case "OutputStream" -> new ByteArrayOutputStream();
      case "FileChannel", "GatheringByteChannel", "ScatteringByteChannel" -> refilledFile();
      default -> throw new AssertionError("No arguments of " + type);
    };
  }

  private Object oneOf(Object... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private byte[] bytes() {
    byte[] bytes = new byte[1 + random.nextInt(48)];
    random.nextBytes(bytes);
    return bytes;
  }

  private FileChannel refilledFile() throws IOException {
    byte[] bytes = bytes();
    file.write(ByteBuffer.wrap(bytes), 0);
    return file.truncate(bytes.length).position(0);
  }

  private ByteBuffer view() {
    byte[] bytes = bytes();
    ByteBuffer view =
        random.nextBoolean()
            ? ByteBuffer.allocateDirect(bytes.length).put(bytes)
            : ByteBuffer.wrap(bytes);
    return view.position(random.nextInt(bytes.length));
  }

  private ByteBuf buffer() {
    byte[] bytes = bytes();
    ByteBuf buffer =
        switch (random.nextInt(6)) {
          case 0 -> receiver.alloc().directBuffer(bytes.length).writeBytes(bytes);
          case 1 -> receiver.alloc().heapBuffer(bytes.length).writeBytes(bytes);
          case 2 -> receiver.alloc().directBuffer(bytes.length).writeBytes(bytes).slice();
          case 3 -> Unpooled.wrappedBuffer(bytes(), bytes);
          case 4 -> Unpooled.directBuffer(bytes.length).writeBytes(bytes);
          default -> Unpooled.wrappedBuffer(bytes).slice(1, bytes.length - 1);
        };
    owned.add(buffer);
    return buffer.writerIndex(random.nextInt(buffer.capacity() + 1));
  }
}
