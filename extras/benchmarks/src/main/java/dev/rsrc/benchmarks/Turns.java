package dev.rsrc.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;

/** Lets several JVMs run one iteration each, round and round, while the others stand still. */
public final class Turns implements AutoCloseable {
  private static final String PORT = "rsrc.benchmarks.turns";
  private static final int RECOUNT_MILLIS = 200;

  private final ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  private final List<Socket> jvms = new ArrayList<>();

  /** In a measured JVM: holds it up between iterations. */
  public static final class Taker implements InternalProfiler {
    private @Nullable Socket host;

    @Override
    public String getDescription() {
      return "Takes turns with other JVMs";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
      try {
        if (host == null) {
          host = new Socket(InetAddress.getLoopbackAddress(), Integer.getInteger(PORT, 0));
          host.setTcpNoDelay(true);
          awaitTurn(host);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    // It waits here and not before the next one, so that it also exits in a turn of its own.
    @Override
    @SuppressWarnings("rawtypes")
    public Collection<? extends Result> afterIteration(
        BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
      try {
        if (host != null) {
          host.getOutputStream().write(1);
          awaitTurn(host);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return List.of();
    }

    private static void awaitTurn(Socket host) throws IOException {
      if (host.getInputStream().read() < 0) {
        throw new IOException("The benchmarks were given up.");
      }
    }
  }

  Turns() throws IOException {
    server.setSoTimeout(RECOUNT_MILLIS);
  }

  /** Tells a JVM's {@link Taker} where to ask. */
  String jvmOption() {
    return "-D" + PORT + "=" + server.getLocalPort();
  }

  /** Waits for all JVMs that have not failed to start, and gives them turns until they exit. */
  void giveTo(LongSupplier expected) throws IOException {
    while (jvms.size() < expected.getAsLong()) {
      try {
        Socket jvm = server.accept();
        jvms.add(jvm);
        jvm.setTcpNoDelay(true);
      } catch (SocketTimeoutException e) {
        // Counts them again.
      }
    }
    List<Socket> running = new ArrayList<>(jvms);
    while (!running.isEmpty()) {
      for (Socket jvm : List.copyOf(running)) {
        jvm.getOutputStream().write(1);
        if (jvm.getInputStream().read() < 0) {
          running.remove(jvm);
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    for (Socket jvm : jvms) {
      jvm.close();
    }
  }
}
