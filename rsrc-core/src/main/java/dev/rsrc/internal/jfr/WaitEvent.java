package dev.rsrc.internal.jfr;

import dev.rsrc.Pool;
import dev.rsrc.internal.report.Text;
import jdk.jfr.Description;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Threshold;

@Name("dev.rsrc.Wait")
@Label("Wait")
@Description("A request waited for a free or a raised limit")
@StackTrace(true)
@Threshold("10 ms")
final class WaitEvent extends PoolEvent {
  @Label("Name")
  @Description("Who waited")
  String name = "";

  static Object started() {
    WaitEvent event = new WaitEvent();
    event.begin();
    return event;
  }

  static void finish(Object started, Pool<?> pool, String name) {
    WaitEvent event = (WaitEvent) started;
    event.setPool(pool);
    event.name = Text.cut(name);
    event.commit();
  }
}
