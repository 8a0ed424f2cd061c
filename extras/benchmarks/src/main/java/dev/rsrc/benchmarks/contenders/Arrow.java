package dev.rsrc.benchmarks.contenders;

import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.RootAllocator;

final class Arrow implements Contender {
  private final RootAllocator allocator = new RootAllocator();

  @Override
  public Object allocate(int size) {
    ArrowBuf buffer = allocator.buffer(size);
    buffer.setByte(0, 1);
    return buffer;
  }

  @Override
  public void free(Object buffer) {
    ((ArrowBuf) buffer).close();
  }

  @Override
  public void close() {
    allocator.close();
  }
}
