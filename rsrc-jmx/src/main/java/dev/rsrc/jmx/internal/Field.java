package dev.rsrc.jmx.internal;

import java.util.function.Function;
import javax.management.openmbean.OpenType;
import javax.management.openmbean.SimpleType;

/**
 * A value that can be read from a subject: an attribute of a bean, or an item of a row.
 *
 * @param name in lowerCamelCase; as an attribute it gets a capital
 */
record Field<T>(String name, String description, OpenType<?> type, Function<T, Object> reader) {
  static <T> Field<T> ofLong(String name, String description, Function<T, Long> reader) {
    return new Field<>(name, description, SimpleType.LONG, reader::apply);
  }

  static <T> Field<T> ofInt(String name, String description, Function<T, Integer> reader) {
    return new Field<>(name, description, SimpleType.INTEGER, reader::apply);
  }

  static <T> Field<T> ofText(String name, String description, Function<T, String> reader) {
    return new Field<>(name, description, SimpleType.STRING, reader::apply);
  }

  /** The same field, read from something that has such a subject. */
  <S> Field<S> via(Function<S, T> part) {
    return new Field<>(name, description, type, part.andThen(reader));
  }

  String attributeName() {
    return Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }
}
