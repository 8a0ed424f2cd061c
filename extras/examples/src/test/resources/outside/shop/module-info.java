// It names neither dev.rsrc.jmx nor jdk.jfr: being on the module path must be enough.
module shop {
  requires dev.rsrc;
  requires java.management;
}
