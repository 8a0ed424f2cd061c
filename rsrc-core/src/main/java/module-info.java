/** Buffer and object pools that always know who holds what. */
@SuppressWarnings("module") // The modules that it exports to are built after it.
module dev.rsrc {
  requires static jdk.jfr;
  requires static org.jspecify;

  exports dev.rsrc;
  exports dev.rsrc.internal.observe to
      dev.rsrc.jmx,
      dev.rsrc.junit,
      dev.rsrc.micrometer;
  exports dev.rsrc.internal.report to
      dev.rsrc.jmx,
      dev.rsrc.junit,
      dev.rsrc.micrometer;

  uses dev.rsrc.internal.observe.PoolObserver;
}
