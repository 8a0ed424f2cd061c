package dev.rsrc.benchmarks.contenders;

/** No pool at all. Each array is stored, or the compiler would not allocate it. */
final class NewBytes implements Contender {
  @SuppressWarnings("unused")
  private Object lastFreed = new byte[0];

  @Override
  public Object allocate(int size) {
    byte[] bytes = new byte[size];
    bytes[0] = 1;
    return bytes;
  }

  @Override
  public void free(Object buffer) {
    lastFreed = buffer;
  }
}
