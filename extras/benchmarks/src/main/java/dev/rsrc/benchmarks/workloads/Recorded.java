package dev.rsrc.benchmarks.workloads;

import dev.rsrc.benchmarks.contenders.Contender;
import java.time.Duration;
import jdk.jfr.Event;
import jdk.jfr.Recording;
import jdk.jfr.StackTrace;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Under a recording to disk, in which every event has its default settings. */
@State(Scope.Benchmark)
public class Recorded {
  private final Recording recording = new Recording();
  private long id;

  /** The fields of rsrc's own event for an allocation. */
  @StackTrace(false)
  static final class BareEvent extends Event {
    String pool = Contender.POOL_NAME;
    long poolId = 1;
    long resourceId;
    String name = "rx";
    long size = 256;
  }

  @Setup
  public void start() {
    recording.setMaxAge(Duration.ofSeconds(1));
    recording.start();
  }

  @TearDown
  public void stop() {
    recording.close();
  }

  @Benchmark
  public void pair(Contest contest) {
    contest.pair();
  }

  @Benchmark
  public void pairInChild(ChildRegion region) {
    region.pair();
  }

  @Benchmark
  public void twoBareEvents() {
    fire(++id);
    fire(id);
  }

  private static void fire(long resourceId) {
    BareEvent event = new BareEvent();
    event.resourceId = resourceId;
    event.commit();
  }
}
