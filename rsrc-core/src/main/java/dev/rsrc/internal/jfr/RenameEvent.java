package dev.rsrc.internal.jfr;

import dev.rsrc.Pool;
import dev.rsrc.internal.report.Text;
import jdk.jfr.Description;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;

@Name("dev.rsrc.Rename")
@Label("Rename")
@Description("A resource changed hands")
@StackTrace(false)
final class RenameEvent extends ResourceEvent {
  @Label("Old Name")
  @Description("Who held the resource before")
  String oldName = "";

  static boolean isOn() {
    return new RenameEvent().isEnabled();
  }

  static void fire(Pool<?> pool, long id, String oldName, String name) {
    RenameEvent event = new RenameEvent();
    if (event.isEnabled()) {
      event.setResource(Text.cut(pool.name()), pool.id(), id, Text.cut(name));
      event.oldName = Text.cut(oldName);
      event.commit();
    }
  }
}
