package dev.rsrc.trust;

import java.io.IOException;

/** What a callback may throw. */
enum Fault {
  EXCEPTION,
  ERROR,
  /** Kotlin and Scala throw checked exceptions from any lambda. */
  CHECKED;

  Throwable create() {
    return switch (this) {
      case EXCEPTION -> new UnsupportedOperationException("planted");
      case ERROR -> new StackOverflowError("planted");
      case CHECKED -> new IOException("planted");
    };
  }

  static void raise(Throwable thrown) {
    Fault.<RuntimeException>raiseAs(thrown);
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void raiseAs(Throwable thrown) throws T {
    throw (T) thrown;
  }
}
