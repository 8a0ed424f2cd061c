package dev.rsrc.memory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.rsrc.BlockPool;
import dev.rsrc.BlockPoolBuilder;
import dev.rsrc.Pools;
import dev.rsrc.contract.VerifiedPools;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.AsynchronousServerSocketChannel;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.FileChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Views of each kind of memory, read and written by the JDK's channels. */
@ParameterizedClass(name = "{0}")
@MethodSource("kinds")
@ExtendWith(VerifiedPools.class)
class ChannelsTest {
  private static final String TEXT = "pooled bytes";
  private static final InetSocketAddress ANY_LOOPBACK_PORT =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  @Parameter BlockPoolBuilder<?> kind;
  @TempDir Path directory;
  private ByteBuffer out;
  private ByteBuffer in;

  static Stream<Named<BlockPoolBuilder<?>>> kinds() {
    return Stream.<Named<BlockPoolBuilder<?>>>of(
            named("direct", Pools.fixed("p", 64).checked()),
            named("heap", Pools.variable("p").onHeap().checked()),
            named("arena", Pools.region("p").arenaBacked().checked()))
        .filter(kind -> Runtime.version().feature() >= 25 || !kind.getName().equals("arena"));
  }

  @BeforeEach
  void allocate() {
    BlockPool pool = kind.build();
    out = pool.copyOf("out", TEXT).buffer();
    in = pool.allocate("in", TEXT.length()).buffer();
  }

  @Test
  void fileChannel() throws IOException {
    try (FileChannel file = FileChannel.open(directory.resolve("file"), CREATE_NEW, READ, WRITE)) {
      file.write(new ByteBuffer[] {out, out.duplicate()});
      file.read(in, TEXT.length());
    }
    assertArrived();
  }

  @Test
  void asynchronousFileChannel() throws Exception {
    try (var file =
        AsynchronousFileChannel.open(directory.resolve("file"), CREATE_NEW, READ, WRITE)) {
      file.write(out, 0).get();
      file.read(in, 0).get();
    }
    assertArrived();
  }

  @Test
  void socketChannel() throws IOException {
    try (var server = ServerSocketChannel.open().bind(ANY_LOOPBACK_PORT);
        var client = SocketChannel.open(server.getLocalAddress());
        var accepted = server.accept()) {
      client.write(out);
      while (in.hasRemaining()) {
        assertThat(accepted.read(in)).isPositive();
      }
    }
    assertArrived();
  }

  @Test
  void asynchronousSocketChannel() throws Exception {
    try (var server = AsynchronousServerSocketChannel.open().bind(ANY_LOOPBACK_PORT);
        var client = AsynchronousSocketChannel.open()) {
      client.connect(server.getLocalAddress()).get();
      try (var accepted = server.accept().get()) {
        Future<Integer> pending = accepted.read(in);
        while (out.hasRemaining()) {
          client.write(out).get();
        }
        while (pending.get() > 0 && in.hasRemaining()) {
          pending = accepted.read(in);
        }
      }
    }
    assertArrived();
  }

  private void assertArrived() {
    assertThat(UTF_8.decode(in.flip()).toString()).isEqualTo(TEXT);
  }
}
