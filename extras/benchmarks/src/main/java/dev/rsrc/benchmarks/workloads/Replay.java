package dev.rsrc.benchmarks.workloads;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A whole trace, on each thread. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class Replay {
  @Param("gcc")
  public String trace;

  private Trace steps;
  private Object[] held;

  @Setup
  public void read() {
    steps = new Trace(trace);
    held = steps.newPlaces();
  }

  @Benchmark
  public void replay(Contest contest) {
    steps.replay(contest.contender, held);
  }
}
