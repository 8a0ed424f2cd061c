package dev.rsrc.netty;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.CompositeByteBuf;
import io.netty.util.IllegalReferenceCountException;
import org.jspecify.annotations.Nullable;

/**
 * Passes each touch on to its components. Netty's own composite drops it, which would leave every
 * aggregated HTTP body under the aggregator's name.
 */
final class TouchingCompositeByteBuf extends CompositeByteBuf {
  TouchingCompositeByteBuf(ByteBufAllocator allocator, boolean direct, int maxNumComponents) {
    super(allocator, direct, maxNumComponents);
  }

  @Override
  public CompositeByteBuf touch(@Nullable Object hint) {
    try {
      for (int i = 0; i < numComponents(); i++) {
        // internalComponent would fill a cache, and several threads may touch a shared buffer.
        component(i).touch(hint);
      }
    } catch (IllegalReferenceCountException released) {
      // A touch never fails in Netty. The next access reports the early release.
      return this;
    }
    return this;
  }
}
