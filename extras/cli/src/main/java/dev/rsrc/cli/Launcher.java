package dev.rsrc.cli;

/** How the user started this program, for hints that can be pasted. */
public final class Launcher {
  private Launcher() {}

  /** Such as {@code ./rsrc}. */
  public static String command() {
    return System.getProperty("rsrc.launcher", "rsrc");
  }
}
