package dev.rsrc.contract;

import static dev.rsrc.contract.Failures.assertMisuse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Holder;
import dev.rsrc.MisuseException.Kind;
import dev.rsrc.PoolStats;
import dev.rsrc.Pools;
import dev.rsrc.Resource;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass(name = "{0}")
@MethodSource("dev.rsrc.contract.Variant#outlived")
class LeakContractTest extends PoolContract {
  @Test
  void closeReportsWhatIsLiveByNameAndClosesAllTheSame() {
    allocate("retry", 2);
    allocate("rx");

    assertMisuse(Kind.LEAK, pool::close)
        .hasMessageContainingAll("packets", "3 still live", "\"retry\" 2", "\"rx\" 1");

    pool.close();
    assertThat(Pools.all()).doesNotContain(pool);
    assertThat(pool.stats().misuses()).isOne();
  }

  @Test
  void leakedResourcesStayUsableUntilTheyAreFreed() {
    Resource resource = allocate("rx");
    Object contents = mark(resource);
    List<Kind> handled = new ArrayList<>();
    pool.onMisuse(misuse -> handled.add(misuse.kind()));

    pool.close();

    resource.rename("drain");
    assertThat(read(resource)).isEqualTo(contents);
    assertThat(pool.holders()).extracting(Holder::name).containsExactly("drain");
    resource.close();
    assertThat(handled).containsExactly(Kind.LEAK);
    assertThat(pool.stats())
        .extracting(PoolStats::active, PoolStats::free, PoolStats::reservedBytes)
        .containsOnly(0L);
  }

  @Test
  void handleSeesTheNameThatAnObserverGaveIt() {
    Resource other = allocate("rx");
    Resource suspect = allocate("rx");

    assertThat(Observed.of(pool).renameResource(suspect.id(), "suspect")).isTrue();

    assertThat(List.of(other.name(), suspect.name())).containsExactly("rx", "suspect");
    suspect.close();
    assertThat(Observed.of(pool).renameResource(suspect.id(), "late")).isFalse();
  }
}
