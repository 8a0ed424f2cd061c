package dev.rsrc.cli.live;

import java.util.List;
import javax.management.openmbean.CompositeData;

/** Some rows of a listing, and how many more there are. */
record Page(List<CompositeData> rows, long omitted) {
  static Page of(Object reply) {
    CompositeData page = (CompositeData) reply;
    return new Page(List.of((CompositeData[]) page.get("rows")), (Long) page.get("omitted"));
  }

  Page first(int count) {
    int kept = Math.min(count, rows.size());
    return new Page(rows.subList(0, kept), omitted + rows.size() - kept);
  }
}
