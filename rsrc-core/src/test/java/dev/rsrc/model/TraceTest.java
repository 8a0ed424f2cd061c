package dev.rsrc.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.rsrc.PoolExhaustedException;
import dev.rsrc.Pools;
import dev.rsrc.VariablePool;
import dev.rsrc.contract.VerifiedPools;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(VerifiedPools.class)
class TraceTest {
  private static final int STEPS = 30_000;

  /** Each trace, and the percentage of its peak in which it must replay. */
  static Stream<Arguments> traces() {
    int[] sendmail = sendmailSizes();
    SplittableRandom random = new SplittableRandom(3);
    IntSupplier skewed = () -> 1 + random.nextInt(16 << random.nextInt(9));
    return Stream.of(
        arguments("gcc", 110, Trace.recorded("gcc")),
        arguments("python", 110, Trace.recorded("python")),
        arguments("sqlite", 110, Trace.recorded("sqlite")),
        arguments(
            "sendmail's sizes", 110, lifetimes(() -> sendmail[random.nextInt(sendmail.length)])),
        // This and growing buffers are hard for any allocator: exact best fit needs 108% and 114%.
        arguments("skewed sizes", 115, lifetimes(skewed)),
        arguments("packets", 110, lifetimes(() -> random.nextInt(64, 1501))),
        arguments("a queue", 110, queue(skewed)),
        arguments("phases", 110, phases(random)),
        arguments("growing buffers", 115, growingBuffers(random)));
  }

  @ParameterizedTest(name = "{0} in {1}%")
  @MethodSource("traces")
  void replaysInLittleMoreThanItsPeak(String name, int percent, Trace trace) {
    assertThat(fits(trace, percent)).isTrue();

    int least = percent;
    while (fits(trace, least - 1)) {
      least--;
    }
    System.out.printf("Trace of %s: replays from %d%% of its peak%n", name, least);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gcc", "python", "sqlite"})
  void growingPoolReplaysARecordingUnderMaxBytesOf110Percent(String program) {
    Trace trace = Trace.recorded(program);
    VariablePool pool = Pools.variable("p").maxBytes(trace.peak() * 110 / 100).build();

    trace.replay(pool);

    assertThat(pool.trim()).isBetween(trace.peak(), trace.peak() * 110 / 100);
  }

  private static boolean fits(Trace trace, int percent) {
    long capacity = (trace.peak() * percent / 100) & -8;
    try (VariablePool pool = Pools.variable("p").capacity(capacity).onHeap().build()) {
      trace.replay(pool);
      pool.verify();
      assertThat(pool.stats().largestFreeBlock()).as("one hole at the end").isEqualTo(capacity);
      return true;
    } catch (PoolExhaustedException e) {
      return false;
    }
  }

  /** Each block lives for a time of its own: most briefly, some for long. */
  private static Trace lifetimes(IntSupplier sizes) {
    SplittableRandom random = new SplittableRandom(5);
    Trace trace = new Trace();
    Map<Integer, List<Integer>> deaths = new HashMap<>();
    for (int id = 0; id < STEPS; id++) {
      trace.set(id, sizes.getAsInt());
      int death = id + random.nextInt(16 << random.nextInt(11));
      deaths.computeIfAbsent(death, unused -> new ArrayList<>()).add(id);
      deaths.getOrDefault(id, List.of()).forEach(trace::free);
    }
    return trace;
  }

  private static Trace queue(IntSupplier sizes) {
    Trace trace = new Trace();
    for (int id = 0; id < STEPS; id++) {
      trace.set(id, sizes.getAsInt());
      if (id >= 2000) {
        trace.free(id - 2000);
      }
    }
    return trace;
  }

  /** Each phase has sizes of its own, and its first blocks outlive it. */
  private static Trace phases(SplittableRandom random) {
    Trace trace = new Trace();
    int id = 0;
    for (int typical : new int[] {24, 400, 56, 160, 32, 640}) {
      int first = id;
      for (; id < first + 500_000 / typical; id++) {
        trace.set(id, random.nextInt(typical / 2, typical * 3 / 2));
      }
      IntStream.range(first + 100, id).forEach(trace::free);
    }
    return trace;
  }

  /** Buffers grow by half until they are done, and then start again. */
  private static Trace growingBuffers(SplittableRandom random) {
    Trace trace = new Trace();
    int[] sizes = new int[1000];
    for (int step = 0; step < STEPS; step++) {
      int id = random.nextInt(sizes.length);
      if (sizes[id] > 8000 || (sizes[id] > 0 && random.nextInt(8) == 0)) {
        trace.free(id);
        sizes[id] = 0;
      } else {
        sizes[id] = Math.max(32, sizes[id] * 3 / 2);
        trace.set(id, sizes[id]);
      }
    }
    return trace;
  }

  private static int[] sendmailSizes() {
    return Trace.linesOf("sendmail-sizes.tsv").stream()
        .skip(1)
        .map(line -> Stream.of(line.split("\t")).mapToInt(Integer::parseInt).toArray())
        .flatMapToInt(row -> IntStream.generate(() -> row[0]).limit(row[1]))
        .toArray();
  }
}
