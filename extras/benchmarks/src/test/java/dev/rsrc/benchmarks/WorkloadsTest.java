package dev.rsrc.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rsrc.PoolStats;
import dev.rsrc.benchmarks.contenders.Contender;
import dev.rsrc.benchmarks.contenders.Entrant;
import dev.rsrc.benchmarks.contenders.RsrcBlocks;
import dev.rsrc.benchmarks.workloads.Request;
import dev.rsrc.benchmarks.workloads.Trace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkloadsTest {
  static Stream<Entrant> entrants() {
    return Arrays.stream(Entrant.values()).filter(Entrant::runsHere);
  }

  @ParameterizedTest
  @MethodSource("entrants")
  void everyContenderLendsDistinctBuffers(Entrant entrant) {
    try (Contender contender = entrant.open()) {
      Object first = contender.allocate(Contender.BLOCK_SIZE);
      Object second = contender.allocate(Contender.BLOCK_SIZE);
      assertThat(first).isNotSameAs(second);
      contender.free(first);
      contender.free(second);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gcc", "python", "sqlite"})
  void aTimeIsDividedByTheAllocationsThatWereMade(String name) {
    Trace trace = new Trace(name);
    try (RsrcBlocks blocks = (RsrcBlocks) Entrant.VARIABLE.open()) {
      trace.replay(blocks, trace.newPlaces());
      PoolStats stats = blocks.pool().stats();
      assertThat(stats.totalAllocations()).isEqualTo(Runs.trace(name).operations());
      assertThat(stats.active()).isZero();
    }
  }

  @Test
  void aRequestHasAllOfSendmailsBlocks() {
    try (RsrcBlocks region = (RsrcBlocks) Entrant.REGION.open()) {
      region.request(Request.sizes(), new Object[0]);
      assertThat(region.pool().stats().highWater()).isEqualTo(5640 + 1);
    }
  }

  @Test
  void aTraceThatFreesWhatIsNotLiveIsRefused(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("bad.trace"), "a 1 8\r\nf 1\r\nf 1\r\n");
    assertThatThrownBy(() -> new Trace(file.toString())).hasMessageEndingWith("bad line: f 1");
  }

  @Test
  void jmhRunsWorkloadsThatAreComparedInJvmsThatTakeTurns() {
    Run listed = Runs.crowded("pairWhileListed", 100).by(Entrant.FIXED);

    assertThat(new Stopwatch(2).compare(Runs.HAND_OVER.by(Entrant.FIXED), listed))
        .hasSize(2)
        .allSatisfy(timing -> assertThat(timing.time().value()).isPositive());
  }
}
