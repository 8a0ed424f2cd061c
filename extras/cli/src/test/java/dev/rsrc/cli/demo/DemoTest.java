package dev.rsrc.cli.demo;

import static dev.rsrc.cli.Run.rsrc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rsrc.Block;
import dev.rsrc.Pool;
import dev.rsrc.PoolExhaustedException;
import dev.rsrc.Pools;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.Inflater;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DemoTest {
  @TempDir private Path dir;

  @Test
  void nothingToReadGetsOneLine() throws Exception {
    rsrc("demo", dir.resolve("missing")).assertRefused("missing does not exist");
    rsrc("demo", "").assertRefused("empty string");
    rsrc("demo", dir).assertRefused("holds no readable file");
    rsrc("demo", Files.createFile(dir.resolve("blank"))).assertRefused("blank is empty");
    rsrc("demo", Files.createSymbolicLink(dir.resolve("loop"), dir.resolve("loop")))
        .assertRefused("Cannot read", "loop");
    rsrc("demo", dir).assertRefused("holds no readable file");
    rsrc("demo", "--seconds=-1").assertRefused("must not be negative");
  }

  @Test
  void aRecordingOverwritesNothingElse() throws Exception {
    Path notes = Files.writeString(dir.resolve("notes"), "keep me");

    rsrc("demo", notes, "--record", notes).assertRefused("Will not overwrite");
    rsrc("demo", notes, "--record", dir).assertRefused("it is a directory");
    rsrc("demo", notes, "--record", dir.resolve("no/x.jfr")).assertRefused("does not exist");

    assertThat(notes).hasContent("keep me");
    assertThat(Pools.all()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100, 32 * 1024})
  void bytesThatDoNotCompressSurviveToo(int size) throws Exception {
    byte[] noise = new byte[size];
    new Random(size).nextBytes(noise);
    byte[] restored = new byte[size];
    Compressor compressor = new Compressor();

    try (Block compressed = compressor.compress(ByteBuffer.wrap(noise))) {
      Inflater inflater = new Inflater();
      inflater.setInput(compressed.buffer());
      inflater.inflate(restored);
      assertThat(inflater.finished()).isTrue();
      assertThat(inflater.getRemaining()).isZero();
    }
    compressor.close();

    assertThat(Arrays.mismatch(noise, restored)).isEqualTo(-1);
  }

  @Test
  void theHeartbeatFitsATerminalAndLosesNoFigure() {
    String pools =
        "\"long\" (fixed): " + "figure 1234567, ".repeat(20) + "end 1\n\"short\": a 1, b 2";
    Progress progress = new Progress("remedy");
    progress.begin();

    String news = progress.news(pools);

    assertThat(news.lines())
        .allMatch(line -> line.length() <= 80)
        .endsWith("  \"short\": a 1, b 2");
    assertThat(news).containsIgnoringWhitespaces(pools);
  }

  @Test
  void aLimitSetFromOutsideCausesNoSecondLeak() {
    Compressor compressor = new Compressor();
    Pools.find("scratch").orElseThrow().setMax(1);

    assertThatThrownBy(() -> compressor.compress(ByteBuffer.allocate(100)))
        .isInstanceOf(PoolExhaustedException.class);

    assertThat(Pools.all()).hasSize(3).flatMap(Pool::holders).isEmpty();
    compressor.close();
  }
}
