package dev.rsrc.visualvm.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.visualvm.jmx.HolderFigures;
import dev.rsrc.visualvm.jmx.Listing;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class BaselineTest {
  @Test
  void countsGrowthOfOldNewAndVanishedHolders() {
    assertThat(
            compare(
                Listing.of(List.of(holder("retry", 5), holder("gone", 2)), 0),
                Listing.of(List.of(holder("retry", 9), holder("new", 1)), 0)))
        .containsExactly("retry 9 4", "new 1 1", "gone 0 -2");
  }

  @Test
  void claimsNothingOfHoldersThatAListingLeftOut() {
    assertThat(
            compare(
                Listing.of(List.of(holder("early", 5)), 1),
                Listing.of(List.of(holder("late", 9)), 1)))
        .containsExactly("late 9 null");
  }

  @Test
  void namesThatWereCutAlikeAreOneRow() {
    Listing<HolderFigures> twins = Listing.of(List.of(holder("x...", 5), holder("x...", 2)), 0);
    assertThat(compare(twins, twins)).containsExactly("x... 7 0");
  }

  private static List<String> compare(Listing<HolderFigures> before, Listing<HolderFigures> now) {
    return new Baseline(Instant.EPOCH, before)
        .compare(now).stream()
            .map(row -> row.holder.name + " " + row.holder.count + " " + row.growth)
            .toList();
  }

  private static HolderFigures holder(String name, long count) {
    return new HolderFigures(name, count, 0, 0);
  }
}
