package dev.rsrc.jmx.internal;

import static javax.management.MBeanOperationInfo.INFO;
import static javax.management.openmbean.SimpleType.STRING;

import dev.rsrc.Pools;
import dev.rsrc.internal.observe.ObservedPool;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.management.openmbean.CompositeData;

/** The MBean of the pool of pools. */
final class OverviewBean {
  private static final RowType<Summary> SUMMARY =
      new RowType<>(
          "Pool",
          "A pool and its counts.",
          Stream.concat(
                  Stream.of(
                      Field.ofText(
                          "objectName",
                          "The name of its MBean; empty if that could not be registered.",
                          Summary::objectName)),
                  Reading.FIELDS.stream().map(field -> field.via(Summary::reading)))
              .toList());

  private static final BeanType<Supplier<List<CompositeData>>> TYPE =
      new BeanType<>(
          "All open rsrc pools. It also repeats the notifications of each.",
          List.of(
              new Field<>(
                  "pools",
                  "The counts of every open pool, oldest first.",
                  SUMMARY.arrayType(),
                  summaries -> summaries.get().toArray(CompositeData[]::new))),
          List.of(
              new Operation<>(
                  "printShort",
                  "The name and counts of every pool, a line each.",
                  INFO,
                  STRING,
                  List.of(),
                  (summaries, args) -> Pools.printShort()),
              new Operation<>(
                  "printLong",
                  "Who holds what, in every pool.",
                  INFO,
                  STRING,
                  List.of(),
                  (summaries, args) -> Pools.printLong())));

  private record Summary(String objectName, Reading reading) {}

  private OverviewBean() {}

  static OpenBean<?> of(Supplier<List<CompositeData>> summaries) {
    return new OpenBean<>(TYPE, () -> summaries);
  }

  static CompositeData summary(String objectName, ObservedPool pool) {
    return SUMMARY.row(new Summary(objectName, Reading.of(pool)));
  }
}
