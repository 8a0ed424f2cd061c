/** Micrometer meters for every rsrc pool. */
// Micrometer has no module descriptor, but its manifest fixes the name.
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.rsrc.micrometer {
  requires transitive dev.rsrc;
  requires transitive micrometer.core;
  requires static org.jspecify;

  exports dev.rsrc.micrometer;
}
