package dev.rsrc.jmx;

import dev.rsrc.Pool;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import javax.management.MBeanParameterInfo;
import javax.management.MBeanServer;
import javax.management.MBeanServerConnection;
import javax.management.Notification;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;

/** An MBean as a console sees it: through its name and its MBeanInfo alone. */
record Bean(MBeanServerConnection server, ObjectName name) {
  static final MBeanServer PLATFORM = ManagementFactory.getPlatformMBeanServer();

  static Bean named(MBeanServerConnection server, String name) throws Exception {
    return new Bean(server, new ObjectName(name));
  }

  static Bean overview() throws Exception {
    return named(PLATFORM, "dev.rsrc:type=Pools");
  }

  static Bean of(Pool<?> pool) throws Exception {
    for (CompositeData row : (CompositeData[]) overview().get("Pools")) {
      if (row.get("id").equals(pool.id())) {
        return named(PLATFORM, (String) row.get("objectName"));
      }
    }
    throw new AssertionError("The overview does not list " + pool.name());
  }

  static Set<ObjectName> allOfRsrc() throws Exception {
    return PLATFORM.queryNames(new ObjectName("dev.rsrc:*"), null);
  }

  static List<CompositeData> rows(Object listing) {
    return List.of((CompositeData[]) ((CompositeData) listing).get("rows"));
  }

  static long omitted(Object listing) {
    return (Long) ((CompositeData) listing).get("omitted");
  }

  Object get(String attribute) throws Exception {
    return server.getAttribute(name, attribute);
  }

  Object call(String operation, Object... arguments) throws Exception {
    String[] signature =
        Arrays.stream(server.getMBeanInfo(name).getOperations())
            .filter(info -> info.getName().equals(operation))
            .flatMap(info -> Arrays.stream(info.getSignature()))
            .map(MBeanParameterInfo::getType)
            .toArray(String[]::new);
    return server.invoke(name, operation, arguments, signature);
  }

  BlockingQueue<Notification> subscribe() throws Exception {
    BlockingQueue<Notification> received = new LinkedBlockingQueue<>();
    server.addNotificationListener(name, (sent, handback) -> received.add(sent), null, null);
    return received;
  }
}
