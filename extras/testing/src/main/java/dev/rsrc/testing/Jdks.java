package dev.rsrc.testing;

import java.nio.file.Path;
import java.util.List;

/** The JDKs that tests may start. */
public final class Jdks {
  private Jdks() {}

  /** The home of the JDK that runs this test. */
  public static Path current() {
    return Path.of(System.getProperty("java.home"));
  }

  /** This JDK, and the one in {@code RSRC_JAVA25_HOME} where that is set and is another. */
  public static List<Path> all() {
    String second = System.getenv("RSRC_JAVA25_HOME");
    return second == null || Runtime.version().feature() >= 25
        ? List.of(current())
        : List.of(current(), Path.of(second));
  }
}
