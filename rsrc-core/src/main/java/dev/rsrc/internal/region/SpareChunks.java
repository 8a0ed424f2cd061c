package dev.rsrc.internal.region;

import dev.rsrc.internal.memory.Chunk;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of a tree that no region is using. The first few chunk sizes have a stack each. Of all
 * other sizes, which are mostly those of big blocks, only the latest few chunks are kept.
 */
final class SpareChunks {
  private static final int MAX_STACKS = 4;
  private static final int MAX_ODD = 8;
  private static final int LARGEST_ODD = 1 << 20;

  private final List<Stack> stacks = new ArrayList<>();
  private final List<Chunk> odd = new ArrayList<>(MAX_ODD);

  private static final class Stack {
    final int size;
    @Nullable Chunk top;

    Stack(int size) {
      this.size = size;
    }
  }

  /** Gives chunks of this size a stack, if one is left. */
  void allow(int size) {
    if (stackOf(size) == null && stacks.size() < MAX_STACKS) {
      stacks.add(new Stack(size));
    }
  }

  /** Keeps the chunk if it can, and returns the one to release: that, an older one, or none. */
  @Nullable Chunk swapIn(Chunk chunk) {
    if (stack(chunk)) {
      return null;
    }
    if (chunk.size() > LARGEST_ODD) {
      return chunk;
    }
    Chunk oldest = odd.size() == MAX_ODD ? odd.remove(0) : null;
    chunk.next = null;
    odd.add(chunk);
    return oldest;
  }

  /** Keeps the chunk, and returns false if its size has no stack. */
  boolean stack(Chunk chunk) {
    Stack stack = stackOf(chunk.size());
    if (stack != null) {
      chunk.next = stack.top;
      stack.top = chunk;
    }
    return stack != null;
  }

  /** Whether a whole list of chunks can be kept without any being released. */
  boolean acceptsAll(@Nullable Chunk chunks) {
    int room = MAX_ODD - odd.size();
    for (Chunk chunk = chunks; chunk != null; chunk = chunk.next) {
      boolean isOdd = stackOf(chunk.size()) == null;
      if (chunk.isPinned() || (isOdd && (--room < 0 || chunk.size() > LARGEST_ODD))) {
        return false;
      }
    }
    return true;
  }

  /** Takes the smallest chunk between two sizes of those that have no stack. */
  @Nullable Chunk takeOdd(int least, int most) {
    Chunk best = null;
    for (Chunk chunk : odd) {
      if (chunk.size() >= least && chunk.size() <= (best == null ? most : best.size())) {
        best = chunk;
      }
    }
    odd.remove(best);
    return best;
  }

  @Nullable Chunk take(int size) {
    Stack stack = stackOf(size);
    return stack == null ? null : pop(stack);
  }

  boolean has(int size) {
    Stack stack = stackOf(size);
    return stack != null && stack.top != null;
  }

  @Nullable Chunk takeAny() {
    for (Stack stack : stacks) {
      if (stack.top != null) {
        return pop(stack);
      }
    }
    return odd.isEmpty() ? null : odd.remove(0);
  }

  void forEach(Consumer<Chunk> visitor) {
    odd.forEach(visitor);
    for (Stack stack : stacks) {
      for (Chunk chunk = stack.top; chunk != null; chunk = chunk.next) {
        visitor.accept(chunk);
      }
    }
  }

  private static @Nullable Chunk pop(Stack stack) {
    Chunk chunk = stack.top;
    if (chunk != null) {
      stack.top = chunk.next;
    }
    return chunk;
  }

  private @Nullable Stack stackOf(int size) {
    for (int index = 0; index < stacks.size(); index++) {
      if (stacks.get(index).size == size) {
        return stacks.get(index);
      }
    }
    return null;
  }
}
