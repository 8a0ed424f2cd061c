package dev.rsrc.benchmarks.workloads;

import dev.rsrc.benchmarks.contenders.Contender;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Control;

/** One thread allocates and another frees, with a bounded queue between them. */
@State(Scope.Group)
public class HandOver {
  private static final int CAPACITY = 1024;

  private final AtomicReferenceArray<@Nullable Object> queue = new AtomicReferenceArray<>(CAPACITY);

  /** Where one of the two threads is in the queue. */
  @State(Scope.Thread)
  public static class Cursor {
    int position;

    int advance() {
      int current = position;
      position = (current + 1) % CAPACITY;
      return current;
    }
  }

  @Benchmark
  @Group("handOver")
  public void produce(Contest contest, Cursor cursor, Control control) {
    while (queue.getAcquire(cursor.position) != null) {
      if (control.stopMeasurement) {
        return;
      }
      Thread.onSpinWait();
    }
    queue.setRelease(cursor.advance(), contest.contender.allocate(Contender.BLOCK_SIZE));
  }

  @Benchmark
  @Group("handOver")
  public void consume(Contest contest, Cursor cursor, Control control) {
    Object buffer;
    while ((buffer = queue.getAcquire(cursor.position)) == null) {
      if (control.stopMeasurement) {
        return;
      }
      Thread.onSpinWait();
    }
    queue.setRelease(cursor.advance(), null);
    contest.contender.free(buffer);
  }
}
