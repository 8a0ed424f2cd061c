package dev.rsrc.model;

import static dev.rsrc.contract.Bytes.bytesOf;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rsrc.Block;
import dev.rsrc.VariablePool;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A program's calls to its allocator. */
final class Trace {
  private static final int FREE = -1;

  /**
   * Gives the block with this id a size: by allocating it, by resizing it or, for FREE, neither.
   */
  private record Step(int id, int size) {}

  private final List<Step> steps = new ArrayList<>();
  private final Map<Integer, Integer> roundedSizes = new HashMap<>();
  private long liveBytes;
  private long peak;

  static Trace recorded(String program) {
    Trace trace = new Trace();
    for (String line : linesOf(program + ".trace")) {
      String[] words = line.split(" ");
      trace.set(
          Integer.parseInt(words[1]), words[0].equals("f") ? FREE : Integer.parseInt(words[2]));
    }
    return trace;
  }

  static List<String> linesOf(String workload) {
    try (var bytes = Trace.class.getResourceAsStream("/workloads/" + workload)) {
      return new String(bytes.readAllBytes(), UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Allocates the block, or resizes it if it is live. */
  void set(int id, int size) {
    steps.add(new Step(id, size));
    int rounded = (size + 7) & -8;
    Integer before = size == FREE ? roundedSizes.remove(id) : roundedSizes.put(id, rounded);
    liveBytes += rounded - (before == null ? 0 : before);
    peak = Math.max(peak, liveBytes);
  }

  void free(int id) {
    set(id, FREE);
  }

  /** The most bytes that were live at once, with sizes rounded up to 8. */
  long peak() {
    return peak;
  }

  /** Replays it and frees what is left. Each block's first byte must last as long as the block. */
  void replay(VariablePool pool) {
    Map<Integer, Block> live = new HashMap<>();
    try {
      for (Step step : steps) {
        Block block = live.get(step.id);
        if (block != null && block.size() > 0 && block.getByte(0) != (byte) step.id) {
          throw new AssertionError("Overwritten before " + step);
        }
        if (step.size == FREE) {
          live.remove(step.id).close();
        } else {
          block = block == null ? pool.allocate("trace", step.size) : pool.resize(block, step.size);
          live.put(step.id, block);
          block.putBytes(0, bytesOf(Math.min(1, step.size), step.id));
        }
      }
    } finally {
      live.values().forEach(Block::close);
    }
  }
}
