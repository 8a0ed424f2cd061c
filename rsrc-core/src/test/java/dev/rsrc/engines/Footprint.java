package dev.rsrc.engines;

import dev.rsrc.Pool;
import java.lang.ref.Reference;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.openjdk.jol.vm.VM;

/**
 * Weighs a pool on the heap with JOL. JOL's own walk follows weak references, and so would go from
 * a pool through the thread that uses it to the whole JVM.
 */
final class Footprint {
  static {
    // The first lets JOL look into lambdas and records. The others keep it from attaching.
    System.setProperty("jol.magicFieldOffset", "true");
    System.setProperty("jol.skipDynamicAttach", "true");
    System.setProperty("jol.skipHotspotSAAttach", "true");
  }

  private Footprint() {}

  /** The bytes of all that the pool reaches, short of threads, classes and what references hold. */
  static long of(Pool<?> pool) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> todo = new ArrayDeque<>(List.of(pool));
    long bytes = 0;
    while (!todo.isEmpty()) {
      Object next = todo.pop();
      if (!(next instanceof Thread || next instanceof Class) && seen.add(next)) {
        bytes += VM.current().sizeOf(next);
        referentsOf(next).filter(Objects::nonNull).forEach(todo::push);
      }
    }
    return bytes;
  }

  private static Stream<Object> referentsOf(Object object) {
    if (object instanceof Object[] array) {
      return Stream.of(array);
    }
    if (object instanceof Reference) {
      return Stream.empty();
    }
    return Stream.<Class<?>>iterate(object.getClass(), Objects::nonNull, Class::getSuperclass)
        .flatMap(type -> Stream.of(type.getDeclaredFields()))
        .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.getType().isPrimitive())
        .map(field -> VM.current().getObject(object, VM.current().fieldOffset(field)));
  }
}
