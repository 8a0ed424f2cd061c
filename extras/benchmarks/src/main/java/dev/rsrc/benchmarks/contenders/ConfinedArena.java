package dev.rsrc.benchmarks.contenders;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;

/** An arena for each buffer, or one for all that end together. */
final class ConfinedArena implements Contender {
  private static final String ARENA = "java.lang.foreign.Arena";
  private static final MethodHandle OPEN = NewerApi.method(ARENA, "ofConfined");
  private static final MethodHandle ALLOCATE = NewerApi.method(ARENA, "allocate", long.class);
  private static final MethodHandle CLOSE = NewerApi.method(ARENA, "close");
  private static final MethodHandle SET_BYTE = byteSetter();

  @Override
  public Object allocate(int size) {
    Object arena = open();
    allocateIn(arena, size);
    return arena;
  }

  @Override
  public void free(Object arena) {
    try {
      CLOSE.invokeExact(arena);
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void request(int[] sizes, Object[] held) {
    Object arena = open();
    for (int size : sizes) {
      allocateIn(arena, size);
    }
    free(arena);
  }

  private static Object open() {
    try {
      return (Object) OPEN.invokeExact();
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  private static void allocateIn(Object arena, long size) {
    try {
      SET_BYTE.invokeExact((Object) ALLOCATE.invokeExact(arena, size), 0L, (byte) 1);
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  private static MethodHandle byteSetter() {
    String layouts = "java.lang.foreign.ValueLayout";
    Class<?> ofByte = NewerApi.type(layouts + "$OfByte");
    MethodHandle set =
        NewerApi.method("java.lang.foreign.MemorySegment", "set", ofByte, long.class, byte.class);
    try {
      Object layout = (Object) NewerApi.getter(layouts, "JAVA_BYTE").invokeExact();
      return MethodHandles.insertArguments(set, 1, layout);
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }
}
