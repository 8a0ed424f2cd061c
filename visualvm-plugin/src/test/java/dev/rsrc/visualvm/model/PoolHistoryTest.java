package dev.rsrc.visualvm.model;

import static dev.rsrc.visualvm.model.Readings.pool;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

class PoolHistoryTest {
  private final PoolHistory history = new PoolHistory(0, pool(Map.of()));
  private final Random random = new Random(1);

  @Test
  void rateIsPerSecondAndIgnoresReadingsInQuickSuccession() {
    assertThat(history.allocationsPerSecond()).isNull();
    history.add(2000, pool(Map.of("totalAllocations", 500)));
    history.add(2001, pool(Map.of("totalAllocations", 600)));

    assertThat(history.allocationsPerSecond()).isEqualTo(250);
    assertThat(history.figures().totalAllocations).isEqualTo(600);
    history.add(3000, pool(Map.of("totalAllocations", 800)));
    assertThat(history.allocationsPerSecond()).isEqualTo(300);
  }

  @Test
  void useIsAgainstTheNearerLimit() {
    assertThat(history.use()).isNull();
    history.add(1000, pool(Map.of("active", 1, "max", 4, "activeBytes", 50, "maxBytes", 100)));
    assertThat(history.use()).isEqualTo(0.5);
    history.add(2000, pool(Map.of("active", 8, "max", 4)));
    assertThat(history.use()).isEqualTo(2);
    assertThat(history.condition()).isEqualTo(Condition.AT_LIMIT);
  }

  @Test
  void refusalBetweenReadingsStandsOutForAWhile() {
    history.add(1000, pool(Map.of("refusals", 1)));
    history.add(5000, pool(Map.of("refusals", 1)));
    assertThat(history.condition()).isEqualTo(Condition.AT_LIMIT);
    history.add(6000, pool(Map.of("refusals", 1)));
    assertThat(history.condition()).isEqualTo(Condition.FINE);
  }

  @Test
  void newLimitClearsTheAlarmAtOnce() {
    history.add(1000, pool(Map.of("refusals", 1)));
    history.add(1100, pool(Map.of("refusals", 2, "max", 10)));
    assertThat(history.condition()).isEqualTo(Condition.FINE);
  }

  @Test
  void waitersAndFailedMemoryStandOut() {
    history.add(1000, pool(Map.of("waiting", 1)));
    assertThat(history.condition()).isEqualTo(Condition.AT_LIMIT);
    history.add(2000, pool(Map.of("outOfMemoryCount", 1)));
    assertThat(history.condition()).isEqualTo(Condition.OUT_OF_MEMORY);
  }

  @Test
  void leakUnderABusyLoadIsGrowth() {
    assertThat(live(120, second -> 2 * second + random.nextInt(20)).subList(60, 120))
        .containsOnly(Condition.GROWING);
  }

  @Test
  void leakOfOneAMinuteIsGrowth() {
    assertThat(live(900, second -> second / 60).subList(600, 900)).containsOnly(Condition.GROWING);
  }

  @Test
  void busyLevelPoolIsHardlyEverTakenForGrowing() {
    assertThat(live(5000, second -> 100 + random.nextInt(50)))
        .filteredOn(Condition.GROWING::equals)
        .hasSizeLessThan(10);
  }

  @Test
  void cacheThatHasFilledIsNoLongerGrowing() {
    List<Condition> conditions = live(700, second -> Math.min(second, 20) * 50);
    assertThat(conditions.get(15)).isEqualTo(Condition.GROWING);
    assertThat(conditions.subList(35, 700)).containsOnly(Condition.FINE);
  }

  @Test
  void keepsTenMinutes() {
    live(1000, second -> second);
    assertThat(history.samples()).hasSize(600);
    assertThat(history.samples().get(599).active).isEqualTo(1000);
  }

  private List<Condition> live(int seconds, IntUnaryOperator active) {
    List<Condition> conditions = new ArrayList<>();
    for (int second = 1; second <= seconds; second++) {
      history.add(second * 1000L, pool(Map.of("active", active.applyAsInt(second))));
      conditions.add(history.condition());
    }
    return conditions;
  }
}
