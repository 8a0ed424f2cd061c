package dev.rsrc.cli;

/**
 * Bad arguments or input. {@link Main} prints the message, escaped to one line, and exits with 2.
 */
public final class CommandFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Fails with a line that names the cause. */
  public CommandFailure(String oneLine) {
    super(oneLine);
  }

  /** Fails with a line that names the cause, and keeps the exception behind it. */
  public CommandFailure(String oneLine, Throwable cause) {
    super(oneLine, cause);
  }
}
