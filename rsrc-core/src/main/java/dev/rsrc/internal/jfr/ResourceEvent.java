package dev.rsrc.internal.jfr;

import dev.rsrc.Pool;
import dev.rsrc.internal.report.Text;
import jdk.jfr.Description;
import jdk.jfr.Label;
import jdk.jfr.SettingDefinition;

/** What the events of a single resource have. */
abstract class ResourceEvent extends PoolEvent {
  @Label("Resource Id")
  @Description("Never used again in its pool")
  @ResourceId
  long resourceId;

  @Label("Name")
  @Description("Who holds the resource")
  String name = "";

  final void setResource(Pool<?> source, long id, String holder) {
    setPool(source);
    resourceId = id;
    name = Text.cut(holder);
  }

  @SettingDefinition
  @Label("Pools")
  @Description("Only pools whose name matches: * for any text, ? for one character, | for or")
  protected boolean pools(PoolsSetting setting) {
    return setting.accepts(pool);
  }

  @SettingDefinition
  @Label("Sample")
  @Description("Only one resource in this many, with all of its events")
  protected boolean sample(SampleSetting setting) {
    return setting.accepts(resourceId);
  }
}
