package dev.rsrc.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Block;
import dev.rsrc.Pool;
import dev.rsrc.Resource;
import dev.rsrc.VariablePool;
import dev.rsrc.internal.observe.Listing;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Stack sampling, switched on in a pool that is already on its fast path. */
@ParameterizedClass(name = "{0}")
@MethodSource("dev.rsrc.contract.Variant#built")
class SamplingContractTest extends PoolContract {
  @BeforeEach
  void sampleAll() {
    allocate("earlier", 4).forEach(Resource::close);
    allocate("unsampled");
    assertThat(Observed.of(pool).sampleStacks(1)).isZero();
  }

  @Test
  void longPrintGroupsTheStacksMostFirst() {
    allocate("few");
    allocate("many", 2);

    assertThat(pool.printLong())
        .containsSubsequence(
            "Sampled stacks",
            "2 held by \"many\"",
            "1 held by \"few\"",
            "longPrintGroupsTheStacksMostFirst",
            "Resources",
            "PoolContract.allocate")
        .doesNotContain("held by \"unsampled\"", "dev.rsrc.internal");
  }

  @Test
  void switchingItOffKeepsWhatWasSampled() {
    allocate("sampled");

    assertThat(Observed.of(pool).sampleStacks(0)).isOne();
    allocate("later");

    assertSampled("sampled");
  }

  @Test
  void liveResourceKeepsItsStackThroughAMoveAndManyOthers() {
    Resource kept = allocate("kept");
    Resource wall = allocate("wall");
    if ((Pool<?>) pool instanceof VariablePool variable) {
      variable.resize((Block) kept, 8 * SIZE);
    }
    wall.close();

    for (int count = 0; count < 600; count++) {
      allocate("passing").close();
    }

    assertSampled("kept");
  }

  private void assertSampled(String name) {
    assertThat(Observed.of(pool).listSampled("", 10, false).rows())
        .filteredOn(row -> !row.stack().isEmpty())
        .extracting(Listing.Row::info)
        .extracting("name")
        .containsExactly(name);
  }
}
