package dev.rsrc.stress.soak;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.BlockPool;
import dev.rsrc.Pools;
import dev.rsrc.testing.ChildJvm;
import dev.rsrc.testing.Jdks;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SoakIT {
  private static final List<String> JVM =
      List.of("-Xms256m", "-Xmx256m", "-XX:NativeMemoryTracking=summary");

  static List<Path> jdks() {
    return Jdks.all();
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void aShortSoakPasses(Path jdk) {
    try (ChildJvm soak = ChildJvm.start(jdk, Soak.class, JVM, "--duration", "3s")) {
      assertThat(soak.awaitSuccess()).contains("no contents changed", "PASSED");
    }
  }

  @Test
  void growthOfHeapBuffersAndThreadsIsEachNamed() {
    assertThat(failureOf("leak"))
        .containsPattern("heap KiB .* GREW")
        .containsPattern("buffers KiB .* GREW")
        .containsPattern("threads .* GREW");
  }

  @Test
  void changedContentsFailIt() {
    assertThat(failureOf("wipe")).containsPattern("FAILED: .*The contents of .* changed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"10", "0s", "1d"})
  void aBadDurationIsRefused(String time) {
    try (ChildJvm soak = ChildJvm.start(Soak.class, JVM, "--duration", time)) {
      assertThat(soak.awaitExit()).isEqualTo(2);
      assertThat(soak.output()).contains("Cannot use \"--duration " + time + "\"");
    }
  }

  @Test
  void itDoesNotStartIfItCannotSeeNativeMemory() {
    try (ChildJvm soak = ChildJvm.start(Soak.class, List.of())) {
      assertThat(soak.awaitExit()).isEqualTo(2);
      assertThat(soak.output()).contains("NativeMemoryTracking");
    }
  }

  private static String failureOf(String fault) {
    try (ChildJvm soak = ChildJvm.start(Sabotaged.class, JVM, fault)) {
      assertThat(soak.awaitExit()).as(soak::output).isEqualTo(1);
      return soak.output();
    }
  }

  /** Does harm at each line that the soak prints, so that the harm does not depend on speed. */
  static final class Sabotaged {
    private static final List<Object> LEAKED = new ArrayList<>();

    public static void main(String[] args) throws Exception {
      Runnable harm = args[0].equals("leak") ? Sabotaged::leak : Sabotaged::wipe;
      System.setOut(
          new PrintStream(System.out, true) {
            @Override
            public void println(String line) {
              super.println(line);
              harm.run();
            }
          });
      Soak.main(new String[] {"--duration", "1s"});
    }

    private static void leak() {
      LEAKED.add(new byte[2 << 20]);
      LEAKED.add(ByteBuffer.allocateDirect(2 << 20));
      new Thread(new Semaphore(0)::acquireUninterruptibly).start();
    }

    private static void wipe() {
      Pools.find("fixed").ifPresent(pool -> ((BlockPool) pool).wipe());
    }
  }
}
