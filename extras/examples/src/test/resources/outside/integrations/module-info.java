open module integrations {
  requires dev.rsrc.junit;
  requires dev.rsrc.micrometer;
  requires dev.rsrc.netty;
  requires org.junit.platform.launcher;
}
