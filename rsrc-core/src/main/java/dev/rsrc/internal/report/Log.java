package dev.rsrc.internal.report;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** The logger {@code dev.rsrc}, for failures that have no caller to go to. */
public final class Log {
  private Log() {}

  /** Never throws, and starts no logging framework until there is something to say. */
  @SuppressWarnings("EmptyCatch")
  public static void warn(String message, @Nullable Throwable cause) {
    try {
      System.getLogger("dev.rsrc").log(Level.WARNING, message, cause);
    } catch (RuntimeException | Error e) {
      // The log is the last place to report to.
    }
  }
}
