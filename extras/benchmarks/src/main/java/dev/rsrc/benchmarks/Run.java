package dev.rsrc.benchmarks;

import dev.rsrc.benchmarks.contenders.Entrant;
import java.util.HashMap;
import java.util.Map;

/**
 * One thing for JMH to time.
 *
 * @param benchmark a class of the workloads package, a dot and a method
 * @param operations how many allocations one call stands for, beyond what JMH knows
 * @param seconds whether iterations last a whole second, since the load recurs at that pace
 */
record Run(
    String benchmark,
    Map<String, String> parameters,
    int threads,
    int operations,
    boolean seconds) {
  static Run of(String benchmark) {
    return new Run(benchmark, Map.of(), 1, 1, false);
  }

  Run by(Entrant entrant) {
    return with("entrant", entrant.name());
  }

  Run with(String parameter, String value) {
    Map<String, String> more = new HashMap<>(parameters);
    more.put(parameter, value);
    return new Run(benchmark, Map.copyOf(more), threads, operations, seconds);
  }

  Run onTwoThreads() {
    return new Run(benchmark, parameters, 2, operations, seconds);
  }

  Run standingFor(int allocations) {
    return new Run(benchmark, parameters, threads, allocations, seconds);
  }

  Run inWholeSeconds() {
    return new Run(benchmark, parameters, threads, operations, true);
  }
}
