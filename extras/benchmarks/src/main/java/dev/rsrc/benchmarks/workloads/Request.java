package dev.rsrc.benchmarks.workloads;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The blocks of one sendmail run, in a shuffled order, which end together. */
@State(Scope.Thread)
public class Request {
  private final int[] sizes = sizes();
  private final Object[] held = new Object[sizes.length];

  public static int[] sizes() {
    List<Integer> all = new ArrayList<>();
    for (String line : Trace.resource("sendmail-sizes.tsv").lines().skip(1).toList()) {
      String[] cells = line.split("\t", -1);
      all.addAll(Collections.nCopies(Integer.parseInt(cells[1]), Integer.valueOf(cells[0])));
    }
    Collections.shuffle(all, new Random(1));
    return all.stream().mapToInt(Integer::intValue).toArray();
  }

  @Benchmark
  public void request(Contest contest) {
    contest.contender.request(sizes, held);
  }
}
