package dev.rsrc.cli;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.rmi.server.RMIServerSocketFactory;
import java.util.HashMap;
import java.util.Map;
import javax.management.remote.JMXConnectorServer;
import javax.management.remote.JMXConnectorServerFactory;
import javax.management.remote.JMXServiceURL;
import javax.management.remote.rmi.RMIConnectorServer;

/** This JVM's MBeans behind a real connector. */
public final class LoopbackServer implements AutoCloseable {
  private final JMXConnectorServer server;

  private LoopbackServer(Map<String, Object> settings) throws IOException {
    System.setProperty("java.rmi.server.hostname", "127.0.0.1");
    RMIServerSocketFactory loopback =
        port -> new ServerSocket(port, 0, InetAddress.getByName("127.0.0.1"));
    Map<String, Object> all = new HashMap<>(settings);
    all.put(RMIConnectorServer.RMI_SERVER_SOCKET_FACTORY_ATTRIBUTE, loopback);
    server =
        JMXConnectorServerFactory.newJMXConnectorServer(
            new JMXServiceURL("service:jmx:rmi://127.0.0.1"),
            all,
            ManagementFactory.getPlatformMBeanServer());
    server.start();
  }

  public static LoopbackServer open() throws IOException {
    return new LoopbackServer(Map.of());
  }

  /** With the logins admin, password "secret", and the read-only monitor, password "look". */
  public static LoopbackServer secured(Path dir) throws IOException {
    Path passwords = Files.writeString(dir.resolve("logins"), "admin secret\nmonitor look\n");
    Path access = Files.writeString(dir.resolve("access"), "admin readwrite\nmonitor readonly\n");
    return new LoopbackServer(
        Map.of(
            "jmx.remote.x.password.file", passwords.toString(),
            "jmx.remote.x.access.file", access.toString()));
  }

  public String url() {
    return server.getAddress().toString();
  }

  public void stop() throws IOException {
    server.stop();
  }

  @Override
  public void close() throws IOException {
    stop();
  }
}
