package dev.rsrc.internal.region;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Calls {@link RegionEngine#openAtHand} in a way that the compiler cannot inline. That keeps an
 * allocation small enough to be inlined into the application, where its handle then needs no heap.
 */
final class OutOfLine {
  /** Not final, or it would be a constant that the compiler sees through. */
  @SuppressWarnings("FieldCanBeFinal")
  private static MethodHandle openAtHand = find();

  private OutOfLine() {}

  static int openAtHand(RegionEngine engine, Lot lot, String name, int size) {
    try {
      return (int) openAtHand.invokeExact(engine, lot, name, size);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  private static MethodHandle find() {
    MethodType type = MethodType.methodType(int.class, Lot.class, String.class, int.class);
    try {
      return MethodHandles.lookup().findVirtual(RegionEngine.class, "openAtHand", type);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }
}
