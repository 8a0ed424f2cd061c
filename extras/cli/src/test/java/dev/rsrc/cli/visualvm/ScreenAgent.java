package dev.rsrc.cli.visualvm;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import javax.swing.SwingUtilities;

/** A Java agent in VisualVM that runs a test's lambdas on the event thread. */
public final class ScreenAgent {
  /** Travels to VisualVM, which has the same classes. */
  interface Task<T> extends Callable<T>, Serializable {}

  private ScreenAgent() {}

  public static void premain(String socket) throws IOException {
    ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    server.bind(UnixDomainSocketAddress.of(socket));
    Thread thread = new Thread(() -> serve(server), "screen agent");
    thread.setDaemon(true);
    thread.start();
  }

  @SuppressWarnings("unchecked")
  static <T> T run(Path socket, Task<T> task) {
    Object reply;
    try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
      send(channel, task);
      reply = receive(channel);
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError("VisualVM does not answer", e);
    }
    if (reply instanceof Throwable failure) {
      throw new AssertionError("Failed in VisualVM: " + failure, failure);
    }
    return (T) reply;
  }

  private static void serve(ServerSocketChannel server) {
    while (true) {
      try (SocketChannel channel = server.accept()) {
        FutureTask<?> task = new FutureTask<>((Task<?>) receive(channel));
        SwingUtilities.invokeLater(task);
        try {
          send(channel, task.get());
        } catch (ExecutionException e) {
          send(channel, e.getCause());
        }
      } catch (IOException | ClassNotFoundException | InterruptedException e) {
        e.printStackTrace();
      }
    }
  }

  private static void send(SocketChannel channel, Object value) throws IOException {
    ObjectOutputStream out = new ObjectOutputStream(Channels.newOutputStream(channel));
    out.writeObject(value);
    out.flush();
  }

  private static Object receive(SocketChannel channel) throws IOException, ClassNotFoundException {
    return new ObjectInputStream(Channels.newInputStream(channel)).readObject();
  }
}
