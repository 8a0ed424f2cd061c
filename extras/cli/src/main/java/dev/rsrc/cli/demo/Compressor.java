package dev.rsrc.cli.demo;

import dev.rsrc.Block;
import dev.rsrc.Lease;
import dev.rsrc.ObjectPool;
import dev.rsrc.Pools;
import dev.rsrc.Region;
import dev.rsrc.VariablePool;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** Compresses bytes and checks the round trip, with the kind of pool that suits each need. */
final class Compressor {
  // A Deflater holds native memory and is slow to create: an object pool.
  private final ObjectPool<Deflater> deflaters =
      Pools.objects("deflaters", Deflater::new).max(8).destroyer(Deflater::end).build();

  // Every result has another size, which is known only afterwards: a variable pool.
  private final VariablePool results = Pools.variable("compressed").build();

  // What one check needs ends with that check: a region, with a child for each.
  private final Region scratch = Pools.region("scratch").sizes(64 * 1024, 32 * 1024).build();

  Compressor() {
    deflaters.onFree(lease -> lease.get().reset());
  }

  /** Returns a block of exactly the compressed size, which the caller must close. */
  Block compress(ByteBuffer plain) {
    // Bytes that do not compress grow a little.
    Block result = results.allocate("compress", plain.remaining() + plain.remaining() / 100 + 64);
    try {
      result = results.resize(result, deflate(plain, result.buffer()));
      result.rename("check");
      check(result.buffer(), plain);
      result.rename("store");
      return result;
    } catch (RuntimeException e) {
      result.close();
      throw e;
    }
  }

  private int deflate(ByteBuffer plain, ByteBuffer compressed) {
    try (Lease<Deflater> lease = deflaters.allocate("compress")) {
      Deflater deflater = lease.get();
      deflater.setInput(plain.duplicate());
      deflater.finish();
      return deflater.deflate(compressed.duplicate());
    }
  }

  private void check(ByteBuffer compressed, ByteBuffer plain) {
    // Closing the child ends the inflater and gives the block back, however the check ends.
    try (Region check = scratch.child("check")) {
      Inflater inflater = new Inflater();
      check.attach("inflater", inflater::end);
      ByteBuffer restored = check.allocate("restored", plain.remaining()).buffer();

      inflater.setInput(compressed.duplicate());
      inflater.inflate(restored);
      if (!restored.flip().equals(plain)) {
        throw new IllegalStateException("The round trip changed the bytes.");
      }
    } catch (DataFormatException e) {
      throw new IllegalStateException("The compressed bytes are damaged.", e);
    }
  }

  void close() {
    scratch.close();
    results.close();
    deflaters.close();
  }
}
