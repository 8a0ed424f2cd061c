package dev.rsrc.jmx.internal;

import dev.rsrc.internal.report.Text;
import java.lang.System.Logger.Level;
import java.lang.management.ManagementFactory;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import javax.management.InstanceAlreadyExistsException;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/** Talks to the platform MBean server. Its failures are logged, and never thrown. */
final class Registrar {
  private static final int MAX_FOREIGN_NAMESAKES = 100_000;

  // The instance numbers that are ours, so that n pools of one name don't take n * n attempts.
  private final Map<String, BitSet> claimed = new HashMap<>();

  /** Registers the bean under the lowest instance number that is free, or returns null. */
  @Nullable Registration register(String wanted, OpenBean<?> bean) {
    try {
      int instance = 0;
      for (int attempt = 0; attempt < MAX_FOREIGN_NAMESAKES; attempt++) {
        instance = claim(wanted, instance + 1);
        Registration registration = tryClaimed(wanted, instance, bean);
        if (registration != null) {
          return registration;
        }
      }
      throw new InstanceAlreadyExistsException("The server calls every name taken.");
    } catch (JMException | RuntimeException | LinkageError e) {
      warn("Could not register the MBean " + Text.escape(wanted) + ". Pools work without it.", e);
      return null;
    }
  }

  private @Nullable Registration tryClaimed(String wanted, int instance, OpenBean<?> bean)
      throws JMException {
    Registration registration = null;
    try {
      ObjectName name = ObjectNames.numbered(wanted, instance);
      // A container's server may register it under a name of its own choice.
      ObjectName given =
          ManagementFactory.getPlatformMBeanServer().registerMBean(bean, name).getObjectName();
      registration = new Registration(bean, wanted, instance, given, new Announcer(bean, given));
      return registration;
    } catch (InstanceAlreadyExistsException takenByAnotherCopy) {
      return null;
    } finally {
      if (registration == null) {
        release(wanted, instance);
      }
    }
  }

  void unregister(@Nullable Registration registration) {
    if (registration == null) {
      return;
    }
    try {
      // If someone else removed it, the name may be another bean's by now.
      if (registration.bean().isRegistered()) {
        ManagementFactory.getPlatformMBeanServer().unregisterMBean(registration.name());
      }
    } catch (InstanceNotFoundException removedMeanwhile) {
      JmxObserver.log().log(Level.DEBUG, "An MBean was already gone.", removedMeanwhile);
    } catch (JMException | RuntimeException e) {
      warn("Could not remove the MBean " + Text.escape(registration.name().toString()) + ".", e);
    } finally {
      release(registration.wanted(), registration.instance());
    }
  }

  private synchronized int claim(String wanted, int lowest) {
    BitSet instances = claimed.computeIfAbsent(wanted, name -> new BitSet());
    int instance = instances.nextClearBit(lowest);
    instances.set(instance);
    return instance;
  }

  private synchronized void release(String wanted, int instance) {
    claimed.computeIfPresent(
        wanted,
        (name, instances) -> {
          instances.clear(instance);
          return instances.isEmpty() ? null : instances;
        });
  }

  private static void warn(String message, Throwable cause) {
    JmxObserver.log().log(Level.WARNING, message, cause);
  }
}
