package dev.rsrc.internal.region;

import dev.rsrc.internal.memory.Chunk;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The chunks of a tree that no region is using: a stack for each size, of which there are few. */
final class SpareChunks {
  private final List<Stack> stacks = new ArrayList<>();

  private static final class Stack {
    final int size;
    @Nullable Chunk top;

    Stack(int size) {
      this.size = size;
    }
  }

  /** Makes sure that chunks of this size can be put here without any allocation. */
  void allow(int size) {
    if (stackOf(size) == null) {
      stacks.add(new Stack(size));
    }
  }

  /** Keeps the chunk, and returns false if it is not of a size that regions ask for. */
  boolean offer(Chunk chunk) {
    Stack stack = stackOf(chunk.size());
    if (stack != null) {
      chunk.next = stack.top;
      stack.top = chunk;
    }
    return stack != null;
  }

  boolean accepts(Chunk chunk) {
    return stackOf(chunk.size()) != null;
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
    return null;
  }

  void forEach(Consumer<Chunk> visitor) {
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
