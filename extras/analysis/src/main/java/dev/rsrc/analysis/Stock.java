package dev.rsrc.analysis;

import dev.rsrc.analysis.Holding.Verdict;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What one family of names held at the end, before it is judged. */
final class Stock {
  private static final int EXAMPLES = 3;
  private static final int MAX_INSPECTED = 10_000;

  final Family family;
  long count;
  long bytes;

  /** The age of the oldest, or negative if it is unknown. */
  long age = -1;

  /** Its count over time, from the finest source that there is. */
  Curve curve = new Curve(new TreeMap<>());

  /** Its count in the snapshots. */
  Curve listed = curve;

  /** Those with events that were never freed, oldest first. */
  List<Life> survivors = List.of();

  /** Two names, at least, if it has several. */
  final Set<String> names = new LinkedHashSet<>();

  Stock(Family family) {
    this.family = family;
  }

  void addName(String name) {
    if (names.size() < EXAMPLES) {
      names.add(name);
    }
  }

  boolean mayBeAsOldAs(long span) {
    return age < 0 || age >= span;
  }

  String name() {
    boolean single = names.size() == 1 && !family.pattern.equals(Families.OTHERS);
    return single ? names.iterator().next() : family.pattern;
  }

  Holding toHolding(Verdict verdict, String reason, Families families) {
    NavigableMap<Instant, Long> counts = new TreeMap<>();
    curve.points().forEach((time, value) -> counts.put(Nanos.instant(time), value));
    List<String> trail =
        commonest(
            life ->
                life.trail().stream()
                    .map(step -> names.size() == 1 ? step : generalised(step, families))
                    .collect(Collectors.toList()));
    return new Holding(
        name(),
        verdict,
        reason,
        count,
        bytes,
        Duration.ofNanos(Math.max(0, age)),
        names.contains(name()) ? List.of() : List.copyOf(names),
        Stacks.fromCaller(commonest(life -> life.stack)),
        trail.size() > 1 ? trail : List.of(),
        counts);
  }

  private String generalised(String step, Families families) {
    return families.of(step).equals(family) ? family.pattern : step;
  }

  /** Goes by the older half, since the youngest may be mere work in flight. */
  private List<String> commonest(Function<Life, List<String>> trait) {
    Map<List<String>, Integer> votes = new LinkedHashMap<>();
    int older = (survivors.size() + 1) / 2;
    for (int i = 0; i < older; i += 1 + older / MAX_INSPECTED) {
      List<String> value = trait.apply(survivors.get(i));
      if (!value.isEmpty()) {
        votes.merge(value, 1, Integer::sum);
      }
    }
    return votes.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(List.of());
  }
}
