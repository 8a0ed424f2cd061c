/**
 * Gives every rsrc pool an MBean, {@code dev.rsrc:type=Pool,name=...}, in the platform MBean
 * server. It has no API: being on the class path or the module path is enough, and {@code
 * -Drsrc.jmx=false} turns it off. It opens no port.
 */
module dev.rsrc.jmx {
  requires dev.rsrc;
  // Static, so that a runtime without it still starts, and only lacks the MBeans.
  requires static java.management;
  requires static org.jspecify;

  provides dev.rsrc.internal.observe.PoolObserver with
      dev.rsrc.jmx.internal.JmxObserver;
}
