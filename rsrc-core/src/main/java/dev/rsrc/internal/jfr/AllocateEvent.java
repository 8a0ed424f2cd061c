package dev.rsrc.internal.jfr;

import dev.rsrc.Pool;
import jdk.jfr.DataAmount;
import jdk.jfr.Description;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;

@Name("dev.rsrc.Allocate")
@Label("Allocate")
@Description("A resource was handed out")
@StackTrace(false)
final class AllocateEvent extends ResourceEvent {
  @Label("Size")
  @Description("0 for an object or a child region")
  @DataAmount
  long size;

  static boolean isOn() {
    return new AllocateEvent().isEnabled();
  }

  static void fire(Pool<?> pool, long id, String name, int size) {
    AllocateEvent event = new AllocateEvent();
    if (event.isEnabled()) {
      event.setResource(pool, id, name);
      event.size = size;
      event.commit();
    }
  }
}
