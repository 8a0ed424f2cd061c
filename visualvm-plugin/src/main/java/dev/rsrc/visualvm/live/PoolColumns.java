package dev.rsrc.visualvm.live;

import dev.rsrc.visualvm.jmx.PoolFigures;
import dev.rsrc.visualvm.model.Condition;
import dev.rsrc.visualvm.model.PoolHistory;
import dev.rsrc.visualvm.swing.Column;
import dev.rsrc.visualvm.swing.RowTable;
import dev.rsrc.visualvm.swing.Tone;
import dev.rsrc.visualvm.text.Formats;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** What the table of pools shows. */
final class PoolColumns {
  private PoolColumns() {}

  static RowTable<PoolHistory> newTable() {
    RowTable<PoolHistory> table = new RowTable<>("Pools", columns(), pool -> pool.figures().key);
    table.setTones(PoolColumns::tone);
    return table;
  }

  private static List<Column<PoolHistory>> columns() {
    return List.of(
        Column.text("Pool", "Its name", 150, pool -> pool.figures().name),
        Column.text("Kind", "What it pools, and how", 70, pool -> pool.figures().kind),
        Column.<PoolHistory>text(
                "State",
                "Whether it is at a limit, is out of memory or keeps growing",
                100,
                pool -> pool.condition().label)
            .rankedBy(Comparator.comparing(PoolHistory::condition))
            .asVerdict(),
        Column.number(
                "Use",
                "What is active, against max or max bytes, whichever is nearer",
                PoolColumns::percent,
                percent -> percent + "%")
            .withBar(pool -> Objects.requireNonNullElse(pool.use(), -1.0))
            .exportedAs("Use (%)")
            .width(130),
        count("Active", "Live resources", pool -> pool.active),
        count("Free", "Resources that are ready to be handed out", pool -> pool.free),
        Column.number(
            "Max", "The limit on active plus free", pool -> pool.figures().max, Formats::limit),
        count("Peak", "The most that were active at once", pool -> pool.highWater),
        Column.count("Allocs/s", "Allocations a second", PoolHistory::allocationsPerSecond)
            .width(85),
        count(
            "Refusals",
            "Requests that failed, at a limit or for want of memory",
            pool -> pool.refusals + pool.outOfMemoryCount),
        count("Waiting", "Requests that are waiting now", pool -> pool.waiting),
        count("Misuses", "Double frees, uses after free and the like", pool -> pool.misuses),
        Column.bytes(
            "Reserved",
            "The memory that it holds, in use or not",
            pool -> pool.figures().holdsObjects() ? null : pool.figures().reservedBytes),
        Column.bytes(
            "Max Bytes",
            "The limit on the memory that it holds",
            pool -> pool.figures().maxBytes == 0 ? null : pool.figures().maxBytes));
  }

  private static Column<PoolHistory> count(
      String title, String help, ToLongFunction<PoolFigures> figure) {
    return Column.count(title, help, pool -> figure.applyAsLong(pool.figures()));
  }

  // Rounded down, so that 100% means full.
  private static @Nullable Long percent(PoolHistory pool) {
    Double use = pool.use();
    return use == null ? null : (long) (use * 100 + 1e-9);
  }

  private static Tone tone(PoolHistory pool) {
    if (pool.condition() == Condition.FINE) {
      return Tone.PLAIN;
    }
    return pool.condition() == Condition.GROWING ? Tone.WARNING : Tone.ALARM;
  }
}
