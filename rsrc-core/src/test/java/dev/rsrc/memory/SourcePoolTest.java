package dev.rsrc.memory;

import static dev.rsrc.contract.Bytes.assertFilled;
import static dev.rsrc.contract.Bytes.fill;
import static dev.rsrc.contract.Failures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Named.named;

import dev.rsrc.Block;
import dev.rsrc.BlockPool;
import dev.rsrc.FixedPool;
import dev.rsrc.Holder;
import dev.rsrc.PoolExhaustedException.Reason;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.contract.VerifiedPools;
import dev.rsrc.testing.Await;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Pools that take their chunks from another pool. */
@ExtendWith(VerifiedPools.class)
class SourcePoolTest {
  private static final int PAGE = 4096;

  static Stream<Named<Function<BlockPool, BlockPool>>> kinds() {
    return Stream.of(
        named("fixed", source -> Pools.fixed("borrower", 1024).from(source).build()),
        named("variable", source -> Pools.variable("borrower").from(source).build()),
        named("region", source -> Pools.region("borrower").from(source).build()));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void fixedSourceLendsABlockAtATimeUnderTheBorrowersName(Function<BlockPool, BlockPool> kind) {
    FixedPool pages = Pools.fixed("pages", PAGE).build();
    BlockPool pool = kind.apply(pages);

    List<Block> five = Stream.generate(() -> pool.allocate("rx", 1024)).limit(5).toList();

    assertThat(pages.holders())
        .extracting(Holder::name, Holder::count)
        .containsExactly(tuple("borrower", 2L));
    assertThatIllegalArgumentException().isThrownBy(() -> pool.allocate("large", PAGE + 1));
    five.forEach(Block::close);
    pool.close();
    assertThat(pages.holders()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void limitOfTheSourceBindsAndAFreeThereServesAWaiter(Function<BlockPool, BlockPool> kind)
      throws Exception {
    FixedPool pages = Pools.fixed("pages", PAGE).max(1).build();
    Block rival = pages.allocate("rival");
    BlockPool pool = kind.apply(pages);
    assertRefused(Reason.LIMIT, () -> pool.allocate("rx", 8)).cause().hasMessageContaining("rival");

    FutureTask<Block> waiter = new FutureTask<>(() -> pool.allocate("rx", 8, Duration.ofDays(1)));
    new Thread(waiter).start();
    Await.until("it waits", () -> pool.stats().waiting() == 1);
    rival.close();

    assertThat(waiter.get().size()).isEqualTo(8);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void smallSourceIsUsedToItsLastByte(Function<BlockPool, BlockPool> kind) {
    for (BlockPool source :
        List.of(
            Pools.variable("capacity").capacity(10 * 1024).build(),
            Pools.variable("maxBytes").maxBytes(10 * 1024).build(),
            Pools.dynamic("maxBytes").maxBytes(10 * 1024).build())) {
      BlockPool pool = kind.apply(source);

      assertThat(Stream.generate(() -> pool.tryAllocate("rx", 1024)).takeWhile(b -> b != null))
          .as("blocks from %s", source)
          .hasSize(10);
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void borrowersBlocksOutliveARegionThatIsReset(Function<BlockPool, BlockPool> kind) {
    Region source = Pools.region("source").sizes(1 << 16, 0).build();
    Block block = fill(kind.apply(source).allocate("rx", 1024), 1);

    source.reset();
    fill(source.allocate("next", 1 << 16), 2);

    assertFilled(block, 1);
  }

  @Test
  void buildThatTheSourceCannotFillGivesBackWhatItGot() {
    FixedPool pages = Pools.fixed("pages", PAGE).max(2).build();

    assertRefused(Reason.LIMIT, () -> Pools.fixed("borrower", PAGE).initial(3).from(pages).build());

    assertThat(pages.stats().active()).isZero();
    assertThat(Pools.find("borrower")).isEmpty();
  }
}
