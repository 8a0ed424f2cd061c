package dev.rsrc.stress.soak;

import dev.rsrc.BlockPool;
import dev.rsrc.Pool;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.rmi.server.RMIServerSocketFactory;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import javax.management.JMException;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import javax.management.remote.JMXAuthenticator;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXConnectorServer;
import javax.management.remote.JMXConnectorServerFactory;
import javax.management.remote.JMXServiceURL;
import javax.management.remote.rmi.RMIConnectorServer;
import javax.security.auth.Subject;

/** Changes limits and polls listings through a JMX connector on loopback, as a tool would. */
final class Operator {
  final AtomicLong limitChanges = new AtomicLong();
  final AtomicLong listings = new AtomicLong();
  final AtomicLong notifications = new AtomicLong();

  private final SplittableRandom random = new SplittableRandom();
  private final ObjectName overview = new ObjectName("dev.rsrc:type=Pools");
  private final List<Pool<?>> pools;
  private final JMXConnectorServer server;
  private final JMXConnector connector;
  private final MBeanServerConnection beans;

  @SuppressWarnings("BanJNDI") // The address holds our own server's stub, so nothing is looked up.
  Operator(List<Pool<?>> pools) throws IOException, JMException {
    this.pools = pools;
    InetAddress loopback = InetAddress.getLoopbackAddress();
    System.setProperty("java.rmi.server.hostname", loopback.getHostAddress());
    String secret = UUID.randomUUID().toString();
    RMIServerSocketFactory sockets = port -> new ServerSocket(port, 0, loopback);
    JMXAuthenticator authenticator =
        credentials -> {
          if (!secret.equals(credentials)) {
            throw new SecurityException("This connector is for the soak alone.");
          }
          return new Subject();
        };
    server =
        JMXConnectorServerFactory.newJMXConnectorServer(
            new JMXServiceURL("rmi", loopback.getHostAddress(), 0),
            Map.of(
                RMIConnectorServer.RMI_SERVER_SOCKET_FACTORY_ATTRIBUTE, sockets,
                RMIConnectorServer.CREDENTIALS_FILTER_PATTERN, "java.lang.String;!*",
                JMXConnectorServer.AUTHENTICATOR, authenticator),
            ManagementFactory.getPlatformMBeanServer());
    server.start();
    connector =
        JMXConnectorFactory.connect(server.getAddress(), Map.of(JMXConnector.CREDENTIALS, secret));
    beans = connector.getMBeanServerConnection();
    beans.addNotificationListener(
        overview, (notification, handback) -> notifications.incrementAndGet(), null, null);
  }

  void turn() throws IOException, JMException {
    Pool<?> pool = pools.get(random.nextInt(pools.size()));
    ObjectName name = new ObjectName("dev.rsrc:type=Pool,name=" + pool.name());
    setLimit(name, "Max", random.nextInt(4) == 0 ? random.nextLong(1, 64) : 0);
    if (pool instanceof BlockPool) {
      setLimit(name, "MaxBytes", random.nextInt(4) == 0 ? random.nextLong(8 << 10, 256 << 10) : 0);
    }
    list(name);
    int oneIn = random.nextInt(4) == 0 ? 100 : 0;
    beans.invoke(name, "sampleStacks", new Object[] {oneIn}, new String[] {"int"});
    List<String> chores = List.of("trim", "verify", "resetPeaks", "printLong");
    beans.invoke(name, chores.get(random.nextInt(chores.size())), null, null);
    beans.getAttribute(overview, "Pools");
  }

  void close() throws IOException {
    connector.close();
    server.stop();
  }

  private void setLimit(ObjectName name, String limit, long value) throws IOException, JMException {
    beans.invoke(name, "set" + limit, new Object[] {value}, new String[] {"long"});
    if (!beans.getAttribute(name, limit).equals(value)) {
      throw new AssertionError(limit + " of " + name + " did not become " + value + ".");
    }
    limitChanges.incrementAndGet();
  }

  private void list(ObjectName name) throws IOException, JMException {
    beans.getAttribute(name, "Holders");
    String[] signature = {String.class.getName(), "int"};
    CompositeData listing =
        (CompositeData) beans.invoke(name, "listResources", new Object[] {"", 100}, signature);
    for (CompositeData row : (CompositeData[]) listing.get("rows")) {
      Object printed = row.get("printed");
      if (!printed.equals("") && !printed.equals(row.get("id").toString())) {
        throw new AssertionError("A row of " + name + " describes another resource: " + row);
      }
    }
    listings.incrementAndGet();
  }
}
