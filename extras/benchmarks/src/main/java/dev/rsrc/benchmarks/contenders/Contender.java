package dev.rsrc.benchmarks.contenders;

/** A source of buffers. Each allocation also writes one byte. */
public interface Contender extends AutoCloseable {
  /** The size of every buffer, in the workloads that have only one. */
  int BLOCK_SIZE = 256;

  /** Every event has it, and takes longer for each character, so all pools have the same. */
  String POOL_NAME = "bench";

  Object allocate(int size);

  void free(Object buffer);

  /** Allocates and frees, as a program would within one method. */
  default void pair() {
    free(allocate(BLOCK_SIZE));
  }

  /** Allocates, writes through a {@code ByteBuffer}, names the next holder, and frees. */
  default void pairThroughView(String firstName, String secondName) {
    throw new UnsupportedOperationException(getClass().getSimpleName() + " has no names");
  }

  /** Allocates each size, and then ends them all. */
  default void request(int[] sizes, Object[] held) {
    for (int index = 0; index < sizes.length; index++) {
      held[index] = allocate(sizes[index]);
    }
    for (int index = 0; index < sizes.length; index++) {
      free(held[index]);
    }
  }

  @Override
  default void close() {}
}
