package dev.rsrc.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.rsrc.FixedPool;
import dev.rsrc.ObjectPool;
import dev.rsrc.PoolBuilder;
import dev.rsrc.Pools;
import dev.rsrc.VariablePool;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@ExtendWith(VerifiedPools.class)
class SettingsTest {
  static Stream<Arguments> badValues() {
    return Stream.of(
        refused(() -> Pools.fixed("p", 0), "blockSize", "0"),
        refused(() -> Pools.fixed("p", Integer.MAX_VALUE), "blockSize", "2147483647"),
        refused(() -> Pools.dynamic("p", -2), "blockSize", "-2"),
        refused(() -> fixed().initial(-3), "initial", "-3"),
        refused(() -> fixed().increment(-4), "increment", "-4"),
        refused(() -> fixed().max(-5), "max", "-5"),
        refused(() -> fixed().maxBytes(-6), "maxBytes", "-6"),
        refused(() -> fixed().alignment(0), "alignment", "is 0"),
        refused(() -> fixed().alignment(24), "alignment", "24"),
        refused(() -> fixed().alignment(8192), "alignment", "8192"),
        refused(() -> variable().capacity(0), "capacity", "is 0"),
        refused(() -> variable().capacity(Long.MAX_VALUE), "capacity", "" + Long.MAX_VALUE),
        refused(() -> variable().capacityFor(-7, 64), "-7", "64"),
        refused(
            () -> variable().capacityFor(2_000_000_000, 1_000_000_007), "2000000000", "1000000007"),
        refused(() -> Pools.region("p").sizes(-8, 0), "chunkSize", "-8"),
        refused(() -> objects().initial(-1), "initial", "-1"),
        refused(() -> objects().maxIdle(-9), "maxIdle", "-9"),
        refused(() -> objects().idleTimeout(Duration.ZERO), "idleTimeout", "PT0S"),
        refused(() -> fixed().in(heap(128).asReadOnlyBuffer()), "read-only"),
        refused(() -> variable().in(heap(128).asReadOnlyBuffer()), "read-only"),
        refused(() -> variable().in(heap(128).position(128)), "0 bytes"));
  }

  static Stream<Arguments> contradictions() {
    return Stream.of(
        refused(() -> fixed().initial(11).max(10), "initial(11)", "max(10)"),
        refused(() -> objects().initial(11).max(10), "initial(11)", "max(10)"),
        refused(() -> objects().initial(3).maxIdle(2), "initial(3)", "maxIdle(2)"),
        refused(() -> fixed().increment(0), "initial(0)", "increment(0)"),
        refused(() -> objects().increment(0), "initial(0)", "increment(0)"),
        refused(() -> fixed().initial(10).maxBytes(639), "initial(10)", "maxBytes(639)"),
        refused(() -> fixed().maxBytes(63), "64", "maxBytes(63)"),
        refused(() -> Pools.dynamic("p", 64).maxBytes(63), "64", "maxBytes(63)"),
        refused(() -> variable().capacity(800).maxBytes(799), "capacity(800)", "maxBytes(799)"),
        refused(() -> variable().in(heap(800)).maxBytes(799), "800", "maxBytes(799)"),
        refused(() -> Pools.region("p").sizes(800, 0).maxBytes(799), "800", "maxBytes(799)"),
        refused(() -> Pools.region("p").sizes(800, 801), "800", "801"),
        refused(() -> fixed().onHeap().direct(), "onHeap", "direct"),
        refused(() -> fixed().onHeap().arenaBacked(), "onHeap", "arenaBacked"),
        refused(() -> fixed().onHeap().alignment(64), "onHeap", "alignment(64)"),
        refused(() -> fixed().in(heap(128)).direct(), "heap", "direct"),
        refused(() -> fixed().in(heap(63)), "63", "64"),
        refused(() -> fixed().in(heap(128)).initial(3), "128", "initial(3)"),
        refused(() -> fixed().in(heap(128)).increment(5), "128", "increment(5)"),
        refused(() -> fixed().in(heap(128)).initial(2).max(1), "initial(2)", "max(1)"),
        refused(() -> variable().capacity(7), "capacity(7)", "8"),
        refused(() -> fixed().alignment(64).maxBytes(64), "maxBytes(64)", "120"),
        refused(() -> variable().in(heap(128)).capacity(64), "in(", "capacity(64)"),
        refused(
            () -> variable().capacity(64).capacityFor(2, 8), "capacity(64)", "capacityFor(2, 8)"),
        refused(() -> fixed().in(heap(128)).from(source(128)), "in(", "from("),
        refused(() -> fixed().from(source(128)).onHeap(), "from(", "onHeap"),
        refused(() -> fixed().from(source(48)), "64", "48"),
        refused(() -> Pools.region("p").sizes(800, 0).from(source(512)), "800", "512"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource({"badValues", "contradictions"})
  void settingsAreRefusedWithTheirValuesAndOpenNoPool(
      Supplier<PoolBuilder<?>> settings, String[] named) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> settings.get().build())
        .withMessageContainingAll(named);

    assertThat(Pools.find("p")).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("dev.rsrc.contract.Variant#builders")
  void everyKindChecksTheSettingsThatAllShare(PoolBuilder<?> builder) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.unsynchronized().lock(new ReentrantLock()).build())
        .withMessageContainingAll("unsynchronized", "lock");
  }

  @Test
  void nullIsRefusedWhereItIsGiven() {
    assertThat(
            List.<ThrowingCallable>of(
                () -> Pools.fixed(null, 8),
                () -> Pools.objects("p", null),
                () -> fixed().lock(null),
                () -> fixed().in(null),
                () -> fixed().from(null),
                () -> objects().validator(null),
                () -> objects().destroyer(null)))
        .allSatisfy(call -> assertThatNullPointerException().isThrownBy(call));
  }

  private static Arguments refused(Supplier<PoolBuilder<?>> settings, String... named) {
    return arguments(settings, named);
  }

  private static FixedPool.Builder fixed() {
    return Pools.fixed("p", 64);
  }

  private static VariablePool.Builder variable() {
    return Pools.variable("p");
  }

  private static ObjectPool.Builder<Object> objects() {
    return Pools.objects("p", Object::new);
  }

  private static FixedPool source(int blockSize) {
    return Pools.fixed("source", blockSize).build();
  }

  private static ByteBuffer heap(int bytes) {
    return ByteBuffer.allocate(bytes);
  }
}
