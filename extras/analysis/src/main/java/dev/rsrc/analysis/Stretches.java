package dev.rsrc.analysis;

import dev.rsrc.analysis.Snapshots.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins one pool's refusals and waits, in any order, into stretches of exhaustion. */
final class Stretches {
  private static final int MAX_STRETCHES = 200;
  private static final int MAX_CAUSES = 8;
  private static final int HOLDERS_SHOWN = 3;

  /** A list of holders from further off than this says nothing of a stretch. */
  private static final long MAX_DISTANCE = 30 * Nanos.SECOND;

  private final NavigableMap<Long, Stretch> byStart = new TreeMap<>();

  /** A shorter pause does not end a stretch. It doubles whenever they get too many. */
  private long pause = Nanos.SECOND;

  private @Nullable Snapshot latestList;
  private long waits;
  private long refusals;
  private long lastRefusal = Long.MIN_VALUE;
  private String lastRefused = "";

  void limitReached(EventView event) {
    refused(event, limitOf(event));
  }

  private static String limitOf(EventView event) {
    String setting = event.text("setting");
    return setting.equals("source")
        ? "limit of the pool that it draws from"
        : (setting.isEmpty() ? "limit" : setting) + " of " + event.number("limit");
  }

  void outOfMemory(EventView event) {
    refused(event, event.text("reason"));
  }

  private void refused(EventView event, String cause) {
    long time = event.startNanos();
    Stretch stretch = new Stretch(time, time, event.text("name"), event.stack());
    stretch.refusals = 1;
    stretch.causes.add(cause);
    stretch.holders = event.text("holders");
    refusals++;
    if (time >= lastRefusal) {
      lastRefusal = time;
      lastRefused = stretch.request;
    }
    add(stretch);
  }

  /** A wait for the pool to grow is slowness, not exhaustion. */
  void waited(EventView event) {
    String reason = event.text("reason");
    if (reason.equals("GROWING")) {
      return;
    }
    long time = event.startNanos();
    Stretch stretch =
        new Stretch(time, time + event.durationNanos(), event.text("name"), event.stack());
    stretch.waits = 1;
    if (!reason.isEmpty()) {
      stretch.causes.add(reason.equals("LIMIT") ? limitOf(event) : reason);
    }
    stretch.consider(latestList);
    waits++;
    add(stretch);
  }

  /** Offers a list of holders now, since a long recording keeps only some of them to the end. */
  void listed(Snapshot list) {
    latestList = list;
    Stream.of(byStart.floorEntry(list.time), byStart.higherEntry(list.time))
        .filter(Objects::nonNull)
        .forEach(entry -> entry.getValue().consider(list));
  }

  private void add(Stretch stretch) {
    Map.Entry<Long, Stretch> near = byStart.floorEntry(stretch.end + pause);
    while (near != null && near.getValue().end + pause >= stretch.start) {
      stretch.absorb(near.getValue());
      byStart.remove(near.getKey());
      near = byStart.floorEntry(stretch.end + pause);
    }
    byStart.put(stretch.start, stretch);
    if (byStart.size() > MAX_STRETCHES) {
      pause *= 2;
      List<Stretch> all = new ArrayList<>(byStart.values());
      byStart.clear();
      all.forEach(this::add);
    }
  }

  long refusals() {
    return refusals;
  }

  /** How many requests waited because the pool had nothing for them. */
  long waits() {
    return waits;
  }

  /** The time of the last refusal, or a time before all others. */
  long lastRefusal() {
    return lastRefusal;
  }

  /** The name of the last request that was refused. */
  Optional<String> lastRefused() {
    return refusals == 0 ? Optional.empty() : Optional.of(lastRefused);
  }

  List<Exhaustion> finish(PoolHistory pool) {
    addFromStatistics(pool.statistics);
    List<Stretch> joined = new ArrayList<>();
    for (Stretch stretch : byStart.values()) {
      Stretch previous = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (previous != null && stayedFull(pool.statistics, previous.end, stretch.start)) {
        previous.absorb(stretch);
      } else {
        joined.add(stretch);
      }
    }
    return joined.stream().map(s -> s.toExhaustion(pool.snapshots)).collect(Collectors.toList());
  }

  /** Refusals whose events were off, and waits that had not ended, show only in the counts. */
  private void addFromStatistics(Statistics statistics) {
    Sample previous = statistics.origin();
    long waitingSince = Long.MAX_VALUE;
    for (Sample sample : statistics.samples()) {
      long time = Nanos.of(sample.time());
      waitingSince = sample.waiting() == 0 ? Long.MAX_VALUE : Math.min(waitingSince, time);
      if (refusals == 0 && sample.totalRefusals() > previous.totalRefusals()) {
        Stretch stretch = new Stretch(Nanos.of(previous.time()), time, "", List.of());
        stretch.refusals = sample.totalRefusals() - previous.totalRefusals();
        stretch.causes.add(Statistics.isAtMax(sample) ? "max of " + sample.max() : "not recorded");
        add(stretch);
      }
      previous = sample;
    }
    if (previous.waiting() > 0) {
      Stretch stretch = new Stretch(waitingSince, Nanos.of(previous.time()), "", List.of());
      stretch.waits = previous.waiting();
      add(stretch);
    }
  }

  private static boolean stayedFull(Statistics statistics, long from, long to) {
    List<Sample> between =
        statistics.samples().stream()
            .filter(sample -> Nanos.of(sample.time()) > from && Nanos.of(sample.time()) < to)
            .collect(Collectors.toList());
    return !between.isEmpty() && between.stream().allMatch(Statistics::isAtMax);
  }

  private static final class Stretch {
    final Set<String> causes = new TreeSet<>();
    long start;
    long end;
    long refusals;
    long waits;

    // These describe one request: the last that was refused, or else the last that waited.
    String request;
    List<String> stack;
    String holders = "";
    long requestTime;

    private @Nullable Snapshot nearest;

    Stretch(long start, long end, String request, List<String> stack) {
      this.start = start;
      this.end = end;
      this.request = request;
      this.stack = stack;
      this.requestTime = request.isEmpty() ? Long.MIN_VALUE : start;
    }

    void absorb(Stretch other) {
      boolean alike = holders.isEmpty() == other.holders.isEmpty();
      if (alike ? other.requestTime > requestTime : holders.isEmpty()) {
        request = other.request;
        stack = other.stack;
        holders = other.holders;
        requestTime = other.requestTime;
      }
      start = Math.min(start, other.start);
      end = Math.max(end, other.end);
      refusals += other.refusals;
      waits += other.waits;
      consider(other.nearest);
      for (String cause : other.causes) {
        if (causes.size() < MAX_CAUSES) {
          causes.add(cause);
        }
      }
    }

    Exhaustion toExhaustion(Snapshots snapshots) {
      return new Exhaustion(
          Nanos.instant(start),
          Duration.ofNanos(end - start),
          refusals,
          waits,
          causes.isEmpty() ? List.of("all in use") : List.copyOf(causes),
          request,
          holders.isEmpty() ? listedHolders(snapshots) : holders,
          Stacks.fromCaller(stack));
    }

    /** A Wait names no holders, so the list that is nearest in time has to do. */
    void consider(@Nullable Snapshot list) {
      if (list != null && (nearest == null || distanceTo(list) < distanceTo(nearest))) {
        nearest = list;
      }
    }

    private long distanceTo(Snapshot list) {
      return Math.max(0, Math.max(start - list.time, list.time - end));
    }

    private String listedHolders(Snapshots snapshots) {
      Stream.of(snapshots.byTime().floorEntry(end), snapshots.byTime().higherEntry(end))
          .filter(Objects::nonNull)
          .forEach(entry -> consider(entry.getValue()));
      Snapshot list = nearest;
      if (list == null || distanceTo(list) > MAX_DISTANCE) {
        return "";
      }
      String rows =
          list.rows.stream()
              .limit(HOLDERS_SHOWN)
              .map(
                  r ->
                      '"'
                          + r.member.name
                          + "\" "
                          + r.count
                          + " (oldest "
                          + Nanos.words(r.age)
                          + ")")
              .collect(Collectors.joining(", "));
      return distanceTo(list) < Nanos.SECOND / 10
          ? rows
          : rows
              + ", as listed "
              + Nanos.words(distanceTo(list))
              + (list.time < start ? " before" : " after");
    }
  }
}
