package dev.rsrc.visualvm;

import dev.rsrc.visualvm.jmx.Target;
import javax.management.MBeanServerConnection;
import org.graalvm.visualvm.application.Application;
import org.graalvm.visualvm.core.datasupport.Stateful;
import org.graalvm.visualvm.tools.jmx.JmxModel;
import org.graalvm.visualvm.tools.jmx.JmxModelFactory;
import org.jspecify.annotations.Nullable;

/** Reaches an application through the JMX connection that VisualVM already has. */
final class ApplicationTarget implements Target {
  private final Application application;

  ApplicationTarget(Application application) {
    this.application = application;
  }

  @Override
  public @Nullable MBeanServerConnection connection() {
    JmxModel jmx = JmxModelFactory.getJmxModelFor(application);
    return jmx != null && jmx.getConnectionState() == JmxModel.ConnectionState.CONNECTED
        ? jmx.getMBeanServerConnection()
        : null;
  }

  @Override
  public boolean hasEnded() {
    // Without a pid VisualVM knows only that the connection is gone, and it may come back.
    return application.getState() == Stateful.STATE_UNAVAILABLE
        && application.getPid() != Application.UNKNOWN_PID
        && application.isLocalApplication();
  }
}
