package dev.rsrc.stress.races;

import dev.rsrc.Block;
import dev.rsrc.MisuseException;
import dev.rsrc.Resource;
import dev.rsrc.VariablePool;
import java.util.List;

/** A block that grows, shrinks or moves keeps its contents and takes those of no other. */
final class Resizes {
  private Resizes() {}

  /** Two neighbours grow and shrink into the same room. */
  static final class ResizeAgainstResize extends Race {
    private final Subject subject = open(Kind.VARIABLES, 2);
    private final VariablePool pool = (VariablePool) subject.pool;
    private final Block one = (Block) subject.takeStamped("one", 1);
    private final Block other = (Block) subject.takeStamped("other", 2);

    @Override
    void first() {
      breathe(pool, one, 1);
    }

    @Override
    void second() {
      breathe(pool, other, 2);
    }

    @Override
    String referee() {
      require(Subject.bears(one, 1) && Subject.bears(other, 2), "blocks do not overlap");
      one.close();
      other.close();
      return "both whole";
    }
  }

  /** A block grows into the room that another thread is allocating from. */
  static final class ResizeAgainstAllocate extends Race {
    private final Subject subject = open(Kind.VARIABLES, 2);
    private final VariablePool pool = (VariablePool) subject.pool;
    private final Block block = (Block) subject.takeStamped("resized", 1);

    @Override
    void first() {
      breathe(pool, block, 1);
    }

    @Override
    void second() {
      subject.churn("other", 16);
    }

    @Override
    String referee() {
      require(Subject.bears(block, 1), "blocks do not overlap");
      block.close();
      return "both whole";
    }
  }

  /** A block that is freed while it has to move is freed once, wherever it then is. */
  static final class ResizeAgainstFree extends Race {
    private final Subject subject = open(Kind.VARIABLES, 2);
    private final VariablePool pool = (VariablePool) subject.pool;
    private final Block block = (Block) subject.take("resized");
    private final Resource neighbour = subject.takeStamped("neighbour", 2);
    private boolean tooLate;

    @Override
    void first() {
      try {
        pool.resize(block, 4 * Subject.SIZE);
      } catch (MisuseException e) {
        tooLate = true;
      }
    }

    @Override
    void second() {
      block.close();
    }

    @Override
    String referee() {
      require(!block.isLive() && Subject.bears(neighbour, 2), "only the block is freed");
      neighbour.close();
      return tooLate ? "freed first" : "moved first";
    }
  }

  /** Two threads move blocks within their own stripes, which takes no lock on the whole pool. */
  static final class MoveAgainstMove extends Race {
    private final Subject subject = open(List.of(Kind.VARIABLE), Layout.MANY_STRIPES, 4);

    @Override
    void first() {
      moveOwnBlock(1);
    }

    @Override
    void second() {
      moveOwnBlock(2);
      subject.pool.trim();
    }

    @Override
    String referee() {
      return "all whole";
    }

    private void moveOwnBlock(long mark) {
      try (Block block = (Block) subject.takeStamped("moved", mark);
          Resource inTheWay = subject.takeStamped("in the way", -mark)) {
        breathe((VariablePool) subject.pool, block, mark);
        require(Subject.bears(inTheWay, -mark), "blocks do not overlap");
      }
    }
  }

  private static void breathe(VariablePool pool, Block block, long mark) {
    for (int size : new int[] {96, 256, 32, 512, 64}) {
      Race.require(Subject.bears(block, mark), "blocks do not overlap");
      Race.require(pool.resize(block, size).getLong(0) == mark, "a resize keeps the contents");
      Subject.stamp(block, mark);
    }
  }
}
