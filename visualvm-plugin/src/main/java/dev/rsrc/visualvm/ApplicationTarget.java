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
  private final @Nullable ProcessHandle process;

  ApplicationTarget(Application application) {
    this.application = application;
    boolean here =
        application.isLocalApplication() && application.getPid() != Application.UNKNOWN_PID;
    process = here ? ProcessHandle.of(application.getPid()).orElse(null) : null;
  }

  @Override
  public @Nullable MBeanServerConnection connection() {
    JmxModel jmx = isUnavailable() ? null : JmxModelFactory.getJmxModelFor(application);
    return jmx != null && jmx.getConnectionState() == JmxModel.ConnectionState.CONNECTED
        ? jmx.getMBeanServerConnection()
        : null;
  }

  // A JVM that was killed leaves the file by which VisualVM lists it, so the system is asked too.
  // With a JVM elsewhere only the connection is known to be gone, and it may come back.
  @Override
  public boolean hasEnded() {
    return process != null && (isUnavailable() || !process.isAlive());
  }

  private boolean isUnavailable() {
    return application.getState() == Stateful.STATE_UNAVAILABLE;
  }
}
