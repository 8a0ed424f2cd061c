package dev.rsrc.internal.jfr;

import dev.rsrc.Holder;
import dev.rsrc.Pool;
import dev.rsrc.internal.report.Text;
import java.util.List;
import java.util.function.Supplier;
import jdk.jfr.DataAmount;
import jdk.jfr.Description;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Period;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;

@Name("dev.rsrc.Holder")
@Label("Holder")
@Description("One of the 20 names that hold the most resources of a pool")
@StackTrace(false)
@Period("10 s")
final class HolderEvent extends PoolEvent {
  private static final int LARGEST = 20;

  @Label("Name")
  @Description("The name that the resources share")
  String name = "";

  @Label("Count")
  @Description("How many are live")
  long count;

  @Label("Bytes")
  @Description("The sum of their sizes")
  @DataAmount
  long bytes;

  @Label("Age")
  @Description("The age of the oldest")
  @Timespan(Timespan.MILLISECONDS)
  long age;

  static void fire(Pool<?> pool, Supplier<List<Holder>> holders) {
    if (new HolderEvent().isEnabled()) {
      holders.get().stream().limit(LARGEST).forEach(holder -> fire(pool, holder));
    }
  }

  private static void fire(Pool<?> pool, Holder holder) {
    HolderEvent event = new HolderEvent();
    event.setPool(pool);
    event.name = Text.cut(holder.name());
    event.count = holder.count();
    event.bytes = holder.bytes();
    event.age = holder.age().toMillis();
    event.commit();
  }
}
