package dev.rsrc.netty;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Pools;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Makes the same random calls, valid and not, on one of our buffers and on Netty's plainest one.
 * The methods are found by reflection, so one that a later Netty adds is covered too.
 */
class ByteBufContractTest {
  private static final int ROUNDS = 300;
  private static final int CALLS = 25;

  /** These depend on the kind of memory or end the buffer, and have tests of their own. */
  private static final Set<String> TESTED_ELSEWHERE =
      Set.of(
          "alloc",
          "array",
          "arrayOffset",
          "hasArray",
          "hasMemoryAddress",
          "isDirect",
          "memoryAddress",
          "release",
          "unwrap");

  private static final List<Method> METHODS =
      Arrays.stream(ByteBuf.class.getMethods())
          .filter(method -> method.getDeclaringClass() == ByteBuf.class && !method.isBridge())
          .filter(method -> !TESTED_ELSEWHERE.contains(method.getName()))
          .filter(method -> !method.toString().endsWith("toString()"))
          .sorted(Comparator.comparing(Method::toString))
          .toList();

  @SuppressWarnings("deprecation")
  enum Shape {
    WHOLE(buffer -> buffer),
    SLICE(buffer -> buffer.slice(3, 50)),
    DUPLICATE(ByteBuf::duplicate),
    READ_ONLY(ByteBuf::asReadOnly),
    LITTLE_ENDIAN(buffer -> buffer.order(ByteOrder.LITTLE_ENDIAN)),
    COMPOSITE(
        buffer ->
            buffer
                .alloc()
                .compositeBuffer()
                .addComponents(true, buffer.retainedSlice(0, 21), buffer.slice(21, 30)));

    final UnaryOperator<ByteBuf> of;

    Shape(UnaryOperator<ByteBuf> of) {
      this.of = of;
    }
  }

  private final ByteBufAllocator plain = new PlainAllocator();
  private RsrcByteBufAllocator ours;
  private FileChannel file;

  @BeforeEach
  void open(@TempDir Path folder) throws Exception {
    // Zeroed, so that grown buffers can be compared. Checked, so that a stray write shows.
    ours =
        new RsrcByteBufAllocator(
            Pools.variable("direct").zeroed().checked().build(),
            Pools.variable("heap").onHeap().zeroed().checked().build());
    file =
        FileChannel.open(
            folder.resolve("bytes"),
            StandardOpenOption.CREATE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE);
  }

  @AfterEach
  void close() throws Exception {
    file.close();
    ours.directPool().verify();
    ours.heapPool().verify();
    ours.close();
  }

  static Stream<Arguments> buffers() {
    return Arrays.stream(Shape.values())
        .flatMap(shape -> Stream.of(Arguments.of(true, shape), Arguments.of(false, shape)));
  }

  @ParameterizedTest(name = "direct {0}, {1}")
  @MethodSource("buffers")
  void everyMethodDoesWhatNettysOwnBufferDoes(boolean direct, Shape shape) throws Exception {
    Random random = new Random(shape.ordinal() * 2L + (direct ? 1 : 0));
    Set<Method> succeeded = new HashSet<>();
    int rounds = shape == Shape.WHOLE ? ROUNDS : ROUNDS / 4;
    for (int round = 0; round < rounds; round++) {
      long seed = random.nextLong();
      ByteBuf expected = shape.of.apply(filled(plain, direct, seed));
      ByteBuf actual = shape.of.apply(filled(ours, direct, seed));
      // Netty's duplicate keeps its indexes when it shrinks, and then leaks in readBytes(int).
      for (int call = 0; call < CALLS && expected.writerIndex() <= expected.capacity(); call++) {
        Method method = METHODS.get(random.nextInt(METHODS.size()));
        long arguments = random.nextLong();
        List<String> wanted = outcome(method, expected, arguments);
        List<String> got = outcome(method, actual, arguments);
        assertThat(got).as("%s in round %d", method, round).isEqualTo(wanted);
        if (!got.get(1).startsWith("threw")) {
          succeeded.add(method);
        }
      }
      actual.release(actual.refCnt());
      expected.release(expected.refCnt());
    }
    if (shape == Shape.WHOLE) {
      assertThat(succeeded).containsAll(METHODS);
    }
  }

  @ParameterizedTest(name = "direct {0}, {1}")
  @MethodSource("buffers")
  void releasedBufferRefusesWhatNettysOwnRefuses(boolean direct, Shape shape) throws Exception {
    int refused = 0;
    for (Method method : METHODS) {
      ByteBuf expected = shape.of.apply(filled(plain, direct, 1));
      ByteBuf actual = shape.of.apply(filled(ours, direct, 1));
      expected.release();
      actual.release();
      if (outcome(method, expected, 7).get(1).startsWith("threw IllegalReferenceCount")) {
        assertThat(outcome(method, actual, 7).get(1)).as("%s", method).startsWith("threw");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(40);
  }

  private static ByteBuf filled(ByteBufAllocator allocator, boolean direct, long seed) {
    Random random = new Random(seed);
    byte[] bytes = new byte[55 + random.nextInt(20)];
    random.nextBytes(bytes);
    int maxCapacity = random.nextBoolean() ? 150 : Integer.MAX_VALUE;
    return (direct
            ? allocator.directBuffer(80, maxCapacity)
            : allocator.heapBuffer(80, maxCapacity))
        .writeBytes(bytes);
  }

  /** The arguments, the result or failure, and the buffer's and the arguments' state afterwards. */
  private List<String> outcome(Method method, ByteBuf buffer, long seed) throws Exception {
    try (CallArguments arguments = new CallArguments(method, buffer, new Random(seed), file)) {
      List<String> outcome = new ArrayList<>(List.of(arguments.describe()));
      try {
        Object result = method.invoke(buffer, arguments.values());
        outcome.add(result == buffer ? "itself" : CallArguments.describe(result));
        if (result instanceof ByteBuf copy && copy != buffer && isCopying(method)) {
          copy.release();
        }
      } catch (InvocationTargetException e) {
        Throwable failure = e.getCause();
        outcome.add(
            failure instanceof IndexOutOfBoundsException
                ? "threw IndexOutOfBoundsException"
                : "threw " + failure.getClass().getSimpleName());
      }
      outcome.add(CallArguments.describe(buffer));
      outcome.add(arguments.describe());
      return outcome;
    }
  }

  private static boolean isCopying(Method method) {
    return method.getName().equals("copy") || method.getName().equals("readBytes");
  }
}
