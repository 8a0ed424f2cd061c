package dev.rsrc.analysis;

import java.util.List;

/** All that has been read of one pool. */
final class PoolHistory {
  final long id;
  final int copy;
  final Families families = new Families();
  final Resources resources;
  final Statistics statistics = new Statistics();
  final Snapshots snapshots = new Snapshots(families);
  final Stretches stretches = new Stretches();
  final Misuses misuses = new Misuses(families);
  private final Histogram waits = new Histogram();
  private String name;
  private long namedAt = Long.MIN_VALUE;
  private String kind = "";
  private long start;
  private long end;
  private boolean opened;
  private boolean closed;
  private long liveAtClose;

  PoolHistory(long id, int copy, String name, long start, long end, Unmatched unmatched) {
    this.id = id;
    this.copy = copy;
    this.name = name;
    this.start = start;
    this.end = end;
    this.resources = new Resources(families, unmatched, start);
  }

  void sampled(EventView event) {
    statistics.add(event);
    kind = event.text("kind");
    name(event.text("pool"), event.startNanos());
  }

  void waited(EventView event) {
    waits.add(event.durationNanos());
    stretches.waited(event);
  }

  void changed(EventView event) {
    String to = event.text("to");
    switch (event.text("change")) {
      case "opened":
        opened = true;
        kind = to;
        start = event.startNanos();
        break;
      case "closed":
        closed = true;
        end = event.startNanos();
        liveAtClose = to.matches("[0-9]{1,18}") ? Long.parseLong(to) : 0;
        break;
      case "renamed":
        name(to, event.startNanos());
        break;
      default:
        break;
    }
  }

  private void name(String newName, long time) {
    if (time >= namedAt) {
      name = newName;
      namedAt = time;
    }
  }

  /** When the pool was opened, or else the recording. */
  long start() {
    return start;
  }

  /** When the pool was closed, or else the recording. */
  long end() {
    return Math.max(start, end);
  }

  long span() {
    return end() - start;
  }

  String kind() {
    return kind;
  }

  boolean opened() {
    return opened;
  }

  boolean closed() {
    return closed;
  }

  /** Closing a region is how its blocks are meant to end. */
  long leakedAtClose() {
    return kind.equals("region") ? 0 : liveAtClose;
  }

  boolean hadTrouble() {
    return leakedAtClose() > 0 || stretches.refusals() > 0 || !misuses.isEmpty();
  }

  PoolReport report(boolean eventsLost) {
    resources.finish();
    statistics.finish(opened, start);
    snapshots.finish();
    Coverage coverage = new Coverage(this, eventsLost);
    Census census = new Census(this, coverage);
    List<Holding> holdings = new Judge(this, coverage, census).holdings();
    List<Exhaustion> exhaustions = stretches.finish(this);
    long refusals = Math.max(stretches.refusals(), statistics.refusals());
    Sizer sizer = new Sizer(this, holdings, refusals, stretches.waits());
    return new PoolReport(
        id,
        copy,
        name,
        kind,
        closed,
        Math.max(resources.allocations(), statistics.allocations()),
        refusals,
        sizer.highWater(),
        statistics.samples(),
        holdings,
        exhaustions,
        misuses.list(),
        waits.durations(),
        resources.holdTimes(),
        sizer.suggest(),
        coverage.caveats());
  }
}
