package dev.rsrc.engines;

import static dev.rsrc.contract.Bytes.assertFilled;
import static dev.rsrc.contract.Bytes.fill;
import static dev.rsrc.contract.Failures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.rsrc.Block;
import dev.rsrc.DynamicPool;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.PoolStats;
import dev.rsrc.Pools;
import dev.rsrc.contract.Observed;
import dev.rsrc.contract.VerifiedPools;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(VerifiedPools.class)
class DynamicPoolTest {
  @Test
  void maxCountsBlocksOfAnySizeAndNothingIsEverFree() {
    DynamicPool pool = Pools.dynamic("p").max(2).build();
    AtomicInteger handlerCalls = new AtomicInteger();
    pool.onOutOfMemory((asked, bytes) -> handlerCalls.incrementAndGet() < 0);
    List<PoolStats> seen = new ArrayList<>();

    Block large = pool.allocate("large", 10_000);
    seen.add(pool.stats());
    pool.allocate("small", 1024);
    assertThat(pool.tryAllocate("third", 1)).isNull();
    seen.add(pool.stats());
    large.close();
    seen.add(pool.stats());

    assertThat(handlerCalls).hasValue(0);
    assertThat(seen).extracting(PoolStats::free).containsOnly(0L);
    assertThat(seen).extracting(PoolStats::reservedBytes).containsExactly(10_000L, 11_024L, 1024L);
  }

  @Test
  void blockSizeIsTheDefaultAndTheLargest() throws Exception {
    DynamicPool pool = Pools.dynamic("p", 100).build();

    assertThat(
            List.of(pool.allocate("a"), pool.tryAllocate("b"), pool.allocate("c", Duration.ZERO)))
        .extracting(Block::size)
        .containsOnly(100);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pool.allocate("d", 101))
        .withMessageContainingAll("100", "101");
  }

  @Test
  void withoutABlockSizeEachRequestMustSayItsSize() {
    DynamicPool pool = Pools.dynamic("p").build();

    assertThatIllegalStateException()
        .isThrownBy(() -> pool.allocate("a"))
        .withMessageContaining("no block size");
    assertThatIllegalStateException().isThrownBy(() -> pool.tryAllocate("a"));
    assertThatIllegalStateException().isThrownBy(() -> pool.allocate("a", Duration.ZERO));
  }

  @Test
  void staleViewNeverReachesTheNextBlock() {
    DynamicPool pool = Pools.dynamic("p", 8).build();
    Block first = pool.allocate("first");
    ByteBuffer stale = first.buffer();
    first.close();
    Block second = fill(pool.allocate("second"), 2);

    stale.putLong(0, -1);

    assertFilled(second, 2);
  }

  @Test
  void maxBytesCanBeUsedToTheLastByte() {
    DynamicPool pool = Pools.dynamic("p").maxBytes(1000).build();
    pool.allocate("a", 601);

    assertRefused(Reason.LIMIT, () -> pool.allocate("b", 400))
        .hasMessageContainingAll("400", "1000");
    assertThat(pool.tryAllocate("b", 399)).isNotNull();
  }

  @Test
  void resetOfThePeaksStartsFromWhatIsLive() {
    DynamicPool pool = Pools.dynamic("p", 64).build();
    pool.allocate("stays");
    pool.allocate("passing").close();

    Observed.of(pool).resetPeaks();

    assertThat(pool.stats().highWater()).isOne();
  }

  @Test
  void loweredMaxBytesBindsSmallBlocksUntilEnoughAreFreed() {
    DynamicPool pool = Pools.dynamic("p", 64).build();
    Block first = pool.allocate("first");
    Block second = pool.allocate("second");
    pool.setMaxBytes(100);

    first.close();
    assertThat(pool.tryAllocate("late")).isNull();
    second.close();

    assertThat(pool.tryAllocate("later")).isNotNull();
  }
}
