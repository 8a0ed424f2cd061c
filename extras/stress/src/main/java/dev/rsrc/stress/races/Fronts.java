package dev.rsrc.stress.races;

import dev.rsrc.Block;
import dev.rsrc.Holder;
import dev.rsrc.Region;
import dev.rsrc.Resource;
import java.util.ArrayList;
import java.util.List;

/** A stripe's newest records stay live and are seen once, while another thread has them filed. */
final class Fronts {
  private static final List<Kind> WITH_RUNS = List.of(Kind.REGION, Kind.REGION_CHILD);
  private static final int LOOKS = 64;
  private static final int RUN = 8;

  private Fronts() {}

  /** Takes a resource from a pool that has one at hand, which puts it in the front. */
  private static Resource takeFront(Subject subject) {
    subject.churn("earlier", 2);
    return subject.takeStamped("front", 7);
  }

  /** The owner reads with no lock, and never finds its record in neither place. */
  static final class FileAgainstUse extends Race {
    private final Subject subject = open(Kind.SHARED, 2);
    private final Resource held = takeFront(subject);

    @Override
    void first() {
      subject.pool.verify();
    }

    @Override
    void second() {
      for (int look = 0; look < LOOKS; look++) {
        require(held.isLive() && Subject.bears(held, 7), "a resource stays live until it is freed");
      }
    }

    @Override
    String referee() {
      held.close();
      return "stayed live";
    }
  }

  /** A rename and a free take effect wherever they find the record. */
  static final class FileAgainstFree extends Race {
    private final Subject subject = open(Kind.SHARED, 2);
    private final Resource held = takeFront(subject);

    @Override
    void first() {
      subject.pool.verify();
    }

    @Override
    void second() {
      held.rename("renamed");
      require(held.name().equals("renamed"), "a rename is not lost");
      held.close();
    }

    @Override
    String referee() {
      require(!held.isLive(), "a free is not lost");
      return "freed";
    }
  }

  /** A scan and the counts find the record once, though it moves while they look. */
  static final class FileAgainstScan extends Race {
    private final Subject subject = open(Kind.SHARED, 2);
    private final Resource held = takeFront(subject);

    @Override
    void first() {
      subject.pool.verify();
    }

    @Override
    void second() {
      for (int look = 0; look < RUN; look++) {
        List<Holder> holders = subject.pool.holders();
        require(holders.size() == 1 && holders.get(0).count() == 1, "what is live is listed once");
        require(subject.pool.stats().active() == 1, "what is live is counted once");
      }
    }

    @Override
    String referee() {
      held.close();
      return "seen once";
    }
  }

  /** A listing cuts a region's run short at any point, and each block keeps its id and bytes. */
  static final class ListAgainstRun extends Race {
    private final Subject subject = open(WITH_RUNS, RUN);
    private final List<Resource> blocks = new ArrayList<>();
    private int listed;

    @Override
    void first() {
      for (int index = 0; index < RUN; index++) {
        blocks.add(subject.takeStamped("run", index));
      }
    }

    @Override
    void second() {
      listed = subject.pool.resources("", 100).size();
    }

    @Override
    String referee() {
      require(subject.pool.resources("", 100).size() == RUN, "each block is listed once");
      for (int index = 0; index < RUN; index++) {
        require(Subject.bears(blocks.get(index), index), "a resource has one owner");
        blocks.get(index).close();
      }
      return listed == 0 || listed == RUN ? "before or after" : "in the middle";
    }
  }

  /** A run is either dropped or filed, and its blocks end in both cases. */
  static final class ListAgainstReset extends Race {
    private final Subject subject = open(WITH_RUNS, RUN);
    private final Region region = (Region) subject.pool;
    private final List<Block> blocks = new ArrayList<>();
    private int listed;

    ListAgainstReset() {
      for (int index = 0; index < RUN; index++) {
        blocks.add(region.allocate("run", Subject.SIZE));
      }
    }

    @Override
    void first() {
      region.reset();
    }

    @Override
    void second() {
      listed = region.resources("", 100).size();
    }

    @Override
    String referee() {
      require(blocks.stream().noneMatch(Block::isLive), "a region ends all of its blocks");
      return listed == 0 ? "reset first" : "listed first";
    }
  }
}
