package dev.rsrc.engines;

import static dev.rsrc.contract.Bytes.contents;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rsrc.Attachment;
import dev.rsrc.Block;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.contract.VerifiedPools;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(VerifiedPools.class)
class RegionCleanupTest {
  private final List<String> ran = new ArrayList<>();
  private Region root;

  @BeforeEach
  void open() {
    root = Pools.region("root").wiped().build();
  }

  @Test
  void cleanupsRunOnceNewestFirstAndADetachedOneNever() {
    attach(root, "first");
    Region child = root.child("child");
    attach(child, "child's first");
    Region early = root.child("early");
    attach(early, "early's");
    Attachment detached = attach(root, "detached");
    attach(child, "child's second");
    Attachment last = attach(root, "last");

    early.close();
    early.close();
    detached.detach();
    detached.detach();
    assertThat(ran).containsExactly("early's");
    root.close();
    last.detach();
    root.close();

    assertThat(ran).containsExactly("early's", "last", "child's second", "child's first", "first");
  }

  @Test
  void noMemoryGoesUntilTheLastCleanupHasRun() {
    List<Block> blocks = new ArrayList<>();
    root.attach(
        "oldest", () -> blocks.forEach(block -> ran.add(new String(contents(block), UTF_8))));
    blocks.add(root.copyOf("a", "root's"));
    blocks.add(root.child("child").copyOf("b", "child's"));

    root.close();

    assertThat(ran).containsExactly("root's", "child's");
  }

  @Test
  void throwingCleanupDoesNotStopTheRest() {
    RuntimeException first = new RuntimeException("first");
    Error second = new AssertionError("second");
    attach(root, "oldest");
    root.child("child")
        .attach(
            "second",
            () -> {
              throw second;
            });
    root.attach(
        "first",
        () -> {
          throw first;
        });

    assertThatThrownBy(root::close).isSameAs(first).hasSuppressedException(second);

    assertThat(ran).containsExactly("oldest");
    assertThat(root.stats().reservedBytes()).isZero();
    assertThat(Pools.all()).doesNotContain(root);
  }

  @Test
  void checkedExceptionIsTheCauseOfOneThatNamesTheCleanup() {
    IOException failure = new IOException("disk");
    root.attach(
        "journal",
        () -> {
          throw failure;
        });

    assertThatIllegalStateException()
        .isThrownBy(root::reset)
        .withMessageContaining("journal")
        .withCause(failure);

    assertThat(root.tryAllocate("still open", 8)).isNotNull();
  }

  @Test
  void cleanupMayDetachAnotherAndAttachANewOne() {
    attach(root, "oldest");
    Attachment victim = attach(root, "victim");
    root.attach(
        "meddler",
        () -> {
          victim.detach();
          attach(root, "new");
        });

    root.close();

    assertThat(ran).containsExactly("new", "oldest");
  }

  @Test
  void resetRunsEachCleanupOnceAndTakesNewOnes() {
    Attachment old = attach(root, "old");
    root.reset();
    attach(root, "new");

    old.detach();
    root.reset();
    root.reset();

    assertThat(ran).containsExactly("old", "new");
  }

  @Test
  void deepestTreeEndsFromItsLeafUp() {
    Region deepest = root;
    for (int depth = 1; depth <= 1000; depth++) {
      attach(deepest, "above " + depth);
      deepest = deepest.child("child");
    }
    Region leaf = deepest;
    assertThatIllegalStateException()
        .isThrownBy(() -> leaf.child("deeper"))
        .withMessageContaining("1000");

    root.close();

    assertThat(ran).hasSize(1000).startsWith("above 1000").endsWith("above 1");
  }

  @Test
  void interruptThatEndedACleanupIsKeptForTheCaller() {
    Region interrupted = Pools.region("interrupted").build();
    interrupted.attach(
        "blocking",
        () -> {
          throw new InterruptedException();
        });

    assertThatThrownBy(interrupted::close).hasCauseInstanceOf(InterruptedException.class);

    assertThat(Thread.interrupted()).isTrue();
  }

  private Attachment attach(Region region, String name) {
    return region.attach(name, () -> ran.add(name));
  }
}
