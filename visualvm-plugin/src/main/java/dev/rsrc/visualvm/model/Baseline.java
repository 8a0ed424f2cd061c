package dev.rsrc.visualvm.model;

import dev.rsrc.visualvm.jmx.HolderFigures;
import dev.rsrc.visualvm.jmx.Listing;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A pool's holders at one moment, from which growth is counted. */
public final class Baseline {
  public final Instant taken;
  private final Map<String, HolderFigures> before;
  private final boolean complete;

  public Baseline(Instant taken, Listing<HolderFigures> holders) {
    this.taken = taken;
    this.before = byName(holders);
    this.complete = holders.omitted == 0;
  }

  /** The holders of now, followed by those that have given everything back since. */
  public List<HolderGrowth> compare(Listing<HolderFigures> holders) {
    Map<String, HolderFigures> now = byName(holders);
    if (holders.omitted == 0) {
      before.keySet().forEach(name -> now.putIfAbsent(name, new HolderFigures(name, 0, 0, 0)));
    }
    List<HolderGrowth> rows = new ArrayList<>();
    for (HolderFigures holder : now.values()) {
      HolderFigures old = before.get(holder.name);
      if (old != null) {
        rows.add(new HolderGrowth(holder, holder.count - old.count));
      } else {
        rows.add(new HolderGrowth(holder, complete ? holder.count : null));
      }
    }
    return rows;
  }

  // Long names arrive cut, so two holders can arrive under one name.
  private static Map<String, HolderFigures> byName(Listing<HolderFigures> holders) {
    Map<String, HolderFigures> byName = new LinkedHashMap<>();
    holders.rows.forEach(holder -> byName.merge(holder.name, holder, Baseline::sum));
    return byName;
  }

  private static HolderFigures sum(HolderFigures a, HolderFigures b) {
    return new HolderFigures(
        a.name, a.count + b.count, a.bytes + b.bytes, Math.max(a.ageMillis, b.ageMillis));
  }
}
