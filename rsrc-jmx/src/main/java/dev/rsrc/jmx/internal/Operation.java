package dev.rsrc.jmx.internal;

import java.util.List;
import java.util.stream.Collectors;
import javax.management.openmbean.OpenType;
import org.jspecify.annotations.Nullable;

/**
 * An operation of a bean.
 *
 * @param impact one of the constants of {@link javax.management.MBeanOperationInfo}
 */
record Operation<T>(
    String name,
    String description,
    int impact,
    OpenType<?> result,
    List<Parameter> parameters,
    Body<T> body) {

  /** A named argument. */
  record Parameter(String name, OpenType<?> type, String description) {}

  /** What it does, given arguments that fit the parameters. */
  interface Body<T> {
    @Nullable Object run(T subject, Object[] arguments);
  }

  @Nullable Object invoke(T subject, Object[] arguments) {
    if (arguments.length != parameters.size()) {
      String expected = parameters.stream().map(Parameter::name).collect(Collectors.joining(", "));
      throw new IllegalArgumentException(
          name + "(" + expected + ") was given " + arguments.length + " arguments.");
    }
    for (int i = 0; i < arguments.length; i++) {
      Parameter parameter = parameters.get(i);
      if (!parameter.type().isValue(arguments[i])) {
        throw new IllegalArgumentException(
            "The %s of %s must be a %s, not %s."
                .formatted(
                    parameter.name(),
                    name,
                    parameter.type().getClassName(),
                    arguments[i] == null ? "null" : "a " + arguments[i].getClass().getName()));
      }
    }
    return body.run(subject, arguments);
  }
}
