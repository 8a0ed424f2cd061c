package dev.rsrc.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** A pool under load in simulated time, so that hours take milliseconds and no test waits. */
final class Story {
  static final double FOREVER = Double.POSITIVE_INFINITY;

  /** How it is recorded. */
  enum Settings {
    EVERY_RESOURCE(1),
    SAMPLED(8),
    PRODUCTION(0);

    final int oneIn;

    Settings(int oneIn) {
      this.oneIn = oneIn;
    }
  }

  private record Step(double time, long order, Runnable action) {}

  private record Held(String name, double since) {}

  final Random random;
  private final PriorityQueue<Step> steps =
      new PriorityQueue<>(Comparator.comparingDouble(Step::time).thenComparingLong(Step::order));
  private final Map<Long, Held> live = new LinkedHashMap<>();
  private final List<MadeEvent> events = new ArrayList<>();
  private final Settings settings;
  private long max;
  private long total;
  private long highWater;
  private long refusals;
  private long order;
  private double now;
  private double from;
  private double to;

  Story(Settings settings, long seed) {
    this.settings = settings;
    this.random = new Random(seed);
  }

  Story max(long limit) {
    max = limit;
    return this;
  }

  Story at(double time, Runnable action) {
    steps.add(new Step(time, order++, action));
    return this;
  }

  /** Runs the action at random moments, so many times a second. */
  Story often(double begin, double end, DoubleUnaryOperator rate, Runnable action) {
    for (double t = begin; t < end; t += exponential(1 / rate.applyAsDouble(t))) {
      at(t, action);
    }
    return this;
  }

  Story work(String name, double begin, double end, double rate, DoubleSupplier hold) {
    return often(begin, end, t -> rate, () -> use(name, hold.getAsDouble()));
  }

  /** Ordinary requests: about five in flight. */
  Story traffic(double begin, double end) {
    return work("rx", begin, end, 50, () -> exponential(0.1));
  }

  /** Takes resources as "rx" and keeps them under another name. */
  Story keep(String name, double begin, double end, double rate) {
    return keep(i -> name, begin, end, t -> rate);
  }

  Story keep(IntFunction<String> name, double begin, double end, DoubleUnaryOperator rate) {
    return often(
        begin,
        end,
        rate,
        () -> {
          long id = use("rx", FOREVER);
          if (id > 0) {
            rename(id, name.apply((int) id));
          }
        });
  }

  double exponential(double mean) {
    return -mean * Math.log(1 - random.nextDouble());
  }

  /** Returns the id, or 0 if the request was refused. */
  long use(String name, double hold) {
    if (max > 0 && live.size() >= max) {
      refusals++;
      emit(
          MadeEvent.of(
              "LimitReached", now, "name", name, "limit", max, "setting", "max", "holders", "?"));
      return 0;
    }
    long id = ++total;
    live.put(id, new Held(name, now));
    highWater = Math.max(highWater, live.size());
    emit(id, MadeEvent.of("Allocate", now, "resourceId", id, "name", name, "size", 100));
    return at(now + hold, () -> free(id)).total;
  }

  void rename(long id, String name) {
    Held old = live.put(id, new Held(name, live.get(id).since));
    emit(id, MadeEvent.of("Rename", now, "resourceId", id, "oldName", old.name, "name", name));
  }

  void free(long id) {
    Held held = live.remove(id);
    emit(id, MadeEvent.of("Free", now, "resourceId", id, "name", held.name, "held", age(held)));
  }

  private long age(Held held) {
    return (long) ((now - held.since) * 1000);
  }

  private void emit(long id, MadeEvent event) {
    if (settings.oneIn > 0 && ((id * 0x9e3779b97f4a7c15L) >>> 40) % settings.oneIn == 0) {
      emit(event);
    }
  }

  private void emit(MadeEvent event) {
    if (now >= from) {
      events.add(event);
    }
  }

  private void statistics() {
    MadeEvent event = MadeEvent.of("PoolStatistics", now, "kind", "fixed", "blockSize", 100);
    event.fields().put("active", live.size());
    event.fields().put("free", highWater - live.size());
    event.fields().put("max", max);
    event.fields().put("totalAllocations", total);
    event.fields().put("highWater", highWater);
    event.fields().put("refusals", refusals);
    emit(event);
  }

  private void holders() {
    live.values().stream().collect(Collectors.groupingBy(Held::name)).values().stream()
        .sorted(Comparator.comparingInt(group -> -group.size()))
        .limit(20)
        .forEach(
            group -> {
              Held oldest = group.get(0);
              MadeEvent row = MadeEvent.of("Holder", now, "name", oldest.name, "age", age(oldest));
              row.fields().put("count", group.size());
              row.fields().put("bytes", 100 * group.size());
              emit(row);
            });
  }

  /** Plays the story, of which the given seconds are recorded. The pool opens at 0. */
  List<MadeEvent> record(double begin, double end) {
    from = begin;
    to = end;
    emit(MadeEvent.of("PoolChange", 0, "change", "opened", "to", "fixed"));
    for (int second = begin == 0 ? 1 : 0; begin + second < end; second++) {
      at(begin + second, this::statistics);
      if (second % 10 == 0) {
        at(begin + second, this::holders);
      }
    }
    at(end, this::statistics).at(end, this::holders);
    while (!steps.isEmpty() && steps.peek().time <= end) {
      Step step = steps.poll();
      now = step.time;
      step.action.run();
    }
    return events;
  }

  Report analyse(List<MadeEvent> recorded) {
    return Analysis.of(recorded, MadeEvent.at(from), MadeEvent.at(to));
  }

  PoolReport report(double begin, double end) {
    return analyse(record(begin, end)).pools().get(0);
  }
}
