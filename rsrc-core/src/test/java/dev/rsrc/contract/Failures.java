package dev.rsrc.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rsrc.MisuseException;
import dev.rsrc.MisuseException.Kind;
import dev.rsrc.PoolExhaustedException;
import dev.rsrc.PoolExhaustedException.Reason;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Assertions on the two exceptions of the library. */
public final class Failures {
  private Failures() {}

  public static AbstractThrowableAssert<?, ?> assertRefused(Reason reason, ThrowingCallable call) {
    return assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            PoolExhaustedException.class, thrown -> assertThat(thrown.reason()).isEqualTo(reason));
  }

  public static AbstractThrowableAssert<?, ?> assertMisuse(Kind kind, ThrowingCallable call) {
    return assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            MisuseException.class, thrown -> assertThat(thrown.kind()).isEqualTo(kind));
  }
}
