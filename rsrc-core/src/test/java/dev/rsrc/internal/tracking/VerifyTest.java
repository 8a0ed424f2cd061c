package dev.rsrc.internal.tracking;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.rsrc.BlockPool;
import dev.rsrc.ObjectPool;
import dev.rsrc.Pool;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.Resource;
import dev.rsrc.contract.VerifiedPools;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every other test trusts {@code verify()}, so these break the books and see that it fails. */
@ExtendWith(VerifiedPools.class)
class VerifyTest {
  private Pool<?> pool;
  private Stripe stripe;
  private Handle held;

  @ParameterizedTest
  @ValueSource(strings = {"fixed", "variable", "dynamic", "region", "objects"})
  void findsWrongCounts(String kind) {
    hold(open(kind));

    assertFound("live records", () -> stripe.countEnds(1, 0), () -> stripe.countEnds(-1, 0));
    assertFound("live bytes", () -> stripe.countEnds(0, 1), () -> stripe.countEnds(0, -1));
  }

  @ParameterizedTest
  @CsvSource({"fixed, blocks in all places", "dynamic, chunks", "objects, idle"})
  void findsAResourceThatIsNeitherLiveNorFree(String kind, String invariant) {
    hold(open(kind));

    assertFound(invariant, () -> stripe.end(held.slot), this::revive);
  }

  @ParameterizedTest
  @CsvSource({"variable, a block fits its node", "region, a live block lies in a chunk"})
  void findsABlockThatReachesBeyondItsRoom(String kind, String invariant) {
    hold(open(kind));

    assertFound(
        invariant,
        () -> stripe.setSize(held.slot, 1 << 20),
        () -> stripe.setSize(held.slot, held.size()));
  }

  @Test
  void findsAChildWhoseCountsAreWrong() {
    hold(((Region) open("region")).child("child"));

    assertFound("resources of a child", () -> stripe.end(held.slot), this::revive);
    assertFound(
        "bytes of a child",
        () -> stripe.setSize(held.slot, 1),
        () -> stripe.setSize(held.slot, held.size()));
  }

  private static Pool<?> open(String kind) {
    return switch (kind) {
      case "fixed" -> Pools.fixed(kind, 64).build();
      case "variable" -> Pools.variable(kind).build();
      case "dynamic" -> Pools.dynamic(kind).build();
      case "region" -> Pools.region(kind).build();
      default -> Pools.objects(kind, Object::new).build();
    };
  }

  private void hold(Pool<?> opened) {
    pool = opened;
    stripe = Innards.stripesOf(pool).get(0);
    held = (Handle) Stream.generate(this::allocate).limit(3).toList().get(1);
    pool.verify();
  }

  private Resource allocate() {
    return pool instanceof BlockPool blocks
        ? blocks.allocate("held", 64)
        : ((ObjectPool<?>) pool).allocate("held");
  }

  private void revive() {
    stripe.count(held.size());
    stripe.publish(held.slot, held.id);
  }

  private void assertFound(String invariant, Runnable damage, Runnable repair) {
    damage.run();
    try {
      assertThatIllegalStateException().isThrownBy(pool::verify).withMessageContaining(invariant);
    } finally {
      repair.run();
    }
  }
}
