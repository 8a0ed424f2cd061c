package dev.rsrc.jmc;

import dev.rsrc.analysis.Analysis;
import dev.rsrc.analysis.Report;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.openjdk.jmc.common.item.IItemCollection;
import org.openjdk.jmc.common.item.IItemIterable;

/** Runs the analysis over Mission Control's items, once for all four rules. */
final class Reports {
  private static final Map<IItemCollection, Report> BY_RECORDING = new WeakHashMap<>();

  private Reports() {}

  static synchronized Report of(IItemCollection items) {
    return BY_RECORDING.computeIfAbsent(items, Reports::analyse);
  }

  private static Report analyse(IItemCollection items) {
    List<ItemEvent> events = new ArrayList<>();
    Copies copies = new Copies();
    for (IItemIterable lane : items) {
      String type = lane.getType().getIdentifier();
      if (type.startsWith("dev.rsrc.") || type.equals("jdk.DataLoss")) {
        ItemEvent.Fields fields = new ItemEvent.Fields(lane.getType());
        lane.forEach(item -> events.add(new ItemEvent(item, fields, copies)));
      }
    }
    // Mission Control deals events out to lanes, which can part the rows of a list of holders.
    events.sort(Comparator.comparingLong(ItemEvent::startNanos));
    events.forEach(copies::learn);
    long start = events.isEmpty() ? 0 : events.get(0).startNanos();
    long end = events.stream().mapToLong(e -> e.startNanos() + e.durationNanos()).max().orElse(0);
    return Analysis.of(events, Instant.ofEpochSecond(0, start), Instant.ofEpochSecond(0, end));
  }
}
