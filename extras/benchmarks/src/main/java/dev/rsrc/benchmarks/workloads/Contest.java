package dev.rsrc.benchmarks.workloads;

import dev.rsrc.benchmarks.contenders.Contender;
import dev.rsrc.benchmarks.contenders.Entrant;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The one contender that all threads of a run share. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class Contest {
  @Param("FIXED")
  public Entrant entrant;

  public Contender contender;

  @Setup
  public void open() {
    contender = entrant.open();
  }

  final void pair() {
    contender.pair();
  }
}
