package dev.rsrc.benchmarks.contenders;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;

/**
 * Reaches classes that JDK 17 cannot compile against. The compiler inlines a handle in a static
 * final field as it would the call itself.
 */
final class NewerApi {
  private NewerApi() {}

  static Class<?> type(String name) {
    try {
      return Class.forName(name);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A public method, with each reference type in its signature erased to Object. */
  static MethodHandle method(String type, String name, Class<?>... parameters) {
    try {
      MethodHandle exact =
          MethodHandles.publicLookup().unreflect(type(type).getMethod(name, parameters));
      return exact.asFixedArity().asType(exact.type().erase());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static MethodHandle getter(String type, String field) {
    try {
      MethodHandle exact = MethodHandles.publicLookup().unreflectGetter(type(type).getField(field));
      return exact.asType(exact.type().erase());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
