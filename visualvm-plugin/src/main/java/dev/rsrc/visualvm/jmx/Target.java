package dev.rsrc.visualvm.jmx;

import javax.management.MBeanServerConnection;
import org.jspecify.annotations.Nullable;

/** The application that is watched. Asked only on the polling thread, so it may block. */
public interface Target {
  /** Its MBean server, or null while there is no connection. */
  @Nullable MBeanServerConnection connection();

  /** Whether it is known to be gone. Asked only once the connection has failed. */
  boolean hasEnded();
}
