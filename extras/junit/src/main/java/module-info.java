/** A JUnit 5 extension that fails a test which leaves pooled resources live. */
module dev.rsrc.junit {
  requires transitive dev.rsrc;
  requires transitive org.junit.jupiter.api;
  requires static org.jspecify;

  exports dev.rsrc.junit;

  provides org.junit.jupiter.api.extension.Extension with
      dev.rsrc.junit.NoLeaksExtension;
}
