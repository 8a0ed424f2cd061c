package dev.rsrc.trust;

import static dev.rsrc.trust.Kind.SIZE;
import static dev.rsrc.trust.Kind.assertGone;
import static dev.rsrc.trust.Kind.assertWhole;
import static dev.rsrc.trust.Kind.read;
import static dev.rsrc.trust.Kind.take;
import static dev.rsrc.trust.Kind.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.Lease;
import dev.rsrc.MisuseException;
import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.Resource;
import dev.rsrc.VariablePool;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** No handle reaches a resource that has gone to someone else, and no owner loses one. */
class OwnershipTest {
  @ParameterizedTest
  @EnumSource
  void aStaleHandleCannotTouchTheNextOwner(Kind kind) {
    for (boolean trimmed : List.of(false, true)) {
      try (Pool<?> pool = kind.open(1)) {
        Resource stale = take(pool, "first");
        stale.close();
        if (pool instanceof Region region) {
          region.reset();
        }
        if (trimmed) {
          pool.trim();
        }
        Resource current = take(pool, "second");
        write(current, 42);

        assertMisuse(stale::close, MisuseException.Kind.DOUBLE_FREE);
        assertMisuse(() -> stale.rename("thief"), MisuseException.Kind.USE_AFTER_FREE);
        assertMisuse(() -> write(stale, 0), MisuseException.Kind.USE_AFTER_FREE);
        if (stale instanceof Lease<?> lease) {
          assertMisuse(lease::discard, MisuseException.Kind.DOUBLE_FREE);
        } else {
          assertMisuse(((Block) stale)::buffer, MisuseException.Kind.USE_AFTER_FREE);
        }
        if (pool instanceof VariablePool variable) {
          assertMisuse(
              () -> variable.resize((Block) stale, 8), MisuseException.Kind.USE_AFTER_FREE);
        }

        assertThat(stale.name()).isEqualTo("first");
        assertThat(current.name()).isEqualTo("second");
        assertThat(read(current)).isEqualTo(42);
        assertThat(Kind.tryTake(pool, "third")).isNull();
        current.close();
        assertWhole(pool);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aHandleStaysDeadThroughMoreReusesThanSixteenBitsCount(Kind kind) {
    try (Pool<?> pool = kind.open(1)) {
      Resource stale = take(pool, "first");
      stale.close();
      int revivals = 0;
      for (int reuse = 0; reuse < 70_000; reuse++) {
        try (Resource current = take(pool, "later")) {
          revivals += stale.isLive() || current.id() == stale.id() ? 1 : 0;
        }
      }
      assertThat(revivals).isZero();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aResourceIsNobodyElsesWhileItsOnFreeRuns(Kind kind) {
    Gate gate = new Gate();
    AtomicInteger frees = new AtomicInteger();
    try (Pool<?> pool = kind.open(1)) {
      Resource held = take(pool, "owner");
      pool.onFree(
          resource -> {
            frees.incrementAndGet();
            gate.run();
          });
      Task<Boolean> first = Task.run(held::close);
      gate.awaitCaller();

      assertMisuse(held::close, MisuseException.Kind.DOUBLE_FREE);
      assertThat(Kind.tryTake(pool, "early")).isNull();

      gate.open();
      first.result();
      assertThat(frees).hasValue(1);
      assertWhole(pool);
    }
  }

  @Test
  void aRegionThatEndsDuringAnOnFreeLendsThoseBytesToNoOne() {
    Gate gate = new Gate();
    try (Region region = Pools.region("region").max(4).build()) {
      Resource held = take(region, "owner");
      region.onFree(
          block -> {
            gate.run();
            write(block, -1);
          });
      Task<Boolean> freeing = Task.run(held::close);
      gate.awaitCaller();
      region.reset();
      Resource next = take(region, "next");
      write(next, 42);

      gate.open();
      freeing.result();

      assertThat(read(next)).isEqualTo(42);
      next.close();
      assertWhole(region);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FIXED", "VARIABLE", "REGION"})
  void aRegionThatEndsUnderItsBorrowerLendsThoseBytesToNoOne(Kind kind) {
    try (Region source = Pools.region("source").max(4).build()) {
      source.setSizes(1 << 17, 0);
      try (BlockPool pool = Site.drawingFrom(source, kind);
          Resource held = take(pool, "owner")) {
        write(held, 42);

        source.reset();
        try (Block next = source.allocate("next", 1 << 17)) {
          next.putBytes(0, new byte[next.size()]);
        }

        assertThat(read(held)).isEqualTo(42);
      }
      assertWhole(source);
    }
  }

  @Test
  void nothingInFreedMemoryCanCorruptAPool() {
    ByteBuffer memory = ByteBuffer.allocate(16 * SIZE);
    for (boolean fixed : List.of(true, false)) {
      try (BlockPool pool =
          fixed
              ? Pools.fixed("fixed", SIZE).in(memory).max(16).build()
              : Pools.variable("variable").in(memory).max(16).build()) {
        assertWhole(pool);
        new Random(1).nextBytes(memory.array());
        assertWhole(pool);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "REGION")
  void aLeakAtCloseNamesTheHoldersAsTheyAreNow(Kind kind) {
    Pool<?> pool = kind.open("packets", 0);
    List<Resource> held = new ArrayList<>();
    for (String name : List.of("retry", "parse", "retry", "retry")) {
      Resource resource = take(pool, "rx");
      resource.rename(name);
      write(resource, resource.id());
      held.add(resource);
    }

    assertThatThrownBy(pool::close)
        .isInstanceOf(MisuseException.class)
        .hasMessageContainingAll("\"packets\"", "4 still live", "\"retry\" 3", "\"parse\" 1")
        .hasMessageNotContaining("\"rx\"");

    assertThat(held).allMatch(resource -> read(resource) == resource.id());
    held.forEach(Resource::close);
    assertGone(pool);
  }

  @ParameterizedTest
  @EnumSource(names = {"FIXED", "VARIABLE", "REGION"})
  void aSourceThatClosesFirstNamesItsBorrowerAndTakesNothingFromIt(Kind kind) {
    BlockPool source = Pools.variable("source").wiped().build();
    try (BlockPool pool = Site.drawingFrom(source, kind);
        Resource held = take(pool, "owner")) {
      write(held, 42);
      assertThatThrownBy(source::close).hasMessageContaining("\"borrower\" 1");
      assertThat(read(held)).isEqualTo(42);
    }
    assertGone(source);
  }

  @ParameterizedTest
  @EnumSource
  void aFaultyCallbackAtCloseDoesNotKeepAPoolOpen(Fault fault) {
    Throwable planted = fault.create();
    Pool<?> leaky = Kind.FIXED.open(1);
    Resource held = take(leaky, "owner");
    leaky.onMisuse(leak -> Fault.raise(planted));
    assertThatThrownBy(leaky::close).isSameAs(planted);
    held.close();
    assertGone(leaky);

    Region region = Pools.region("region").build();
    take(region, "one");
    take(region.child("child"), "two");
    region.onFree(block -> Fault.raise(planted));
    assertThatThrownBy(region::close).hasStackTraceContaining("planted");
    assertGone(region);
  }

  private static void assertMisuse(ThrowingCallable call, MisuseException.Kind kind) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(MisuseException.class, e -> assertThat(e.kind()).isEqualTo(kind));
  }
}
