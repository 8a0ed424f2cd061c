package dev.rsrc.jmx.internal;

import static dev.rsrc.jmx.internal.Field.ofLong;
import static dev.rsrc.jmx.internal.Field.ofText;
import static java.util.stream.Collectors.joining;

import dev.rsrc.Holder;
import dev.rsrc.internal.observe.Listing;
import dev.rsrc.internal.report.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.CompositeType;

/** The replies that grow with a pool. Each has a bound, and says how much it left out. */
final class Listings {
  static final int MAX_RESOURCES = 10_000;
  private static final int MAX_HOLDERS = 1_000;
  private static final int MAX_CHARACTERS = 4_000_000;

  private static final RowType<Holder> HOLDER =
      new RowType<>(
          "Holder",
          "The live resources that share a name.",
          List.of(
              ofText("name", "The name that they share.", h -> Text.cut(h.name())),
              ofLong("count", "How many they are.", Holder::count),
              ofLong("bytes", "The sum of their sizes.", Holder::bytes),
              ofLong("ageMillis", "The age of the oldest.", h -> h.age().toMillis())));

  private static final RowType<Listing.Row> RESOURCE =
      new RowType<>(
          "Resource",
          "A live resource.",
          List.of(
              ofLong("id", "Unique in its pool.", r -> r.info().id()),
              ofText("name", "Who holds it.", r -> Text.cut(r.info().name())),
              ofLong("size", "Its size in bytes.", r -> r.info().size()),
              ofLong("ageMillis", "The time since its allocation.", r -> r.info().age().toMillis()),
              ofText(
                  "printed",
                  "What the application's onPrint says of it; empty without one.",
                  r -> Objects.requireNonNullElse(r.printed(), "")),
              ofText(
                  "stack",
                  "Where it was allocated, a frame a line; empty unless it was sampled.",
                  r -> r.stack().stream().map(String::valueOf).collect(joining("\n")))));

  private static final RowType<Page> HOLDERS = pageOf("Holders", "The largest first.", HOLDER);
  private static final RowType<Page> RESOURCES = pageOf("Resources", "The oldest first.", RESOURCE);

  private record Page(List<CompositeData> rows, long omitted) {}

  private Listings() {}

  static CompositeType holdersType() {
    return HOLDERS.type();
  }

  static CompositeType resourcesType() {
    return RESOURCES.type();
  }

  static CompositeData holders(List<Holder> holders) {
    List<CompositeData> rows = holders.stream().limit(MAX_HOLDERS).map(HOLDER::row).toList();
    return HOLDERS.row(new Page(rows, holders.size() - rows.size()));
  }

  static CompositeData resources(Listing listing) {
    List<CompositeData> rows = new ArrayList<>();
    long characters = 0;
    for (Listing.Row resource : listing.rows()) {
      CompositeData row = RESOURCE.row(resource);
      characters += row.get("printed").toString().length() + row.get("stack").toString().length();
      if (characters > MAX_CHARACTERS) {
        break;
      }
      rows.add(row);
    }
    return RESOURCES.row(new Page(rows, listing.omitted() + listing.rows().size() - rows.size()));
  }

  private static RowType<Page> pageOf(String name, String order, RowType<?> row) {
    return new RowType<>(
        name,
        "A listing that may be cut short.",
        List.of(
            new Field<>(
                "rows", order, row.arrayType(), p -> p.rows().toArray(CompositeData[]::new)),
            ofLong("omitted", "How many more rows there are.", Page::omitted)));
  }
}
