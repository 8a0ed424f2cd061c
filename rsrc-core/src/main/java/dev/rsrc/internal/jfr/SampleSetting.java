package dev.rsrc.internal.jfr;

import dev.rsrc.internal.report.Log;
import dev.rsrc.internal.report.Text;
import java.util.Set;
import jdk.jfr.SettingControl;

/** The setting {@code sample}: one resource in this many is recorded, with all of its events. */
public final class SampleSetting extends SettingControl {
  private volatile int oneIn = 1;

  public SampleSetting() {}

  @Override
  public String combine(Set<String> values) {
    return Integer.toString(values.stream().mapToInt(SampleSetting::parse).min().orElse(1));
  }

  @Override
  public void setValue(String value) {
    oneIn = parse(value);
  }

  @Override
  public String getValue() {
    return Integer.toString(oneIn);
  }

  boolean accepts(long resourceId) {
    return OneIn.chooses(oneIn, resourceId);
  }

  // The recorder has no way to refuse a value, so a bad one loses nothing and is logged.
  private static int parse(String value) {
    if (value.strip().matches("0*[1-9][0-9]{0,8}")) {
      return Integer.parseInt(value.strip());
    }
    Log.warn(
        "The event setting sample must be a whole number from 1, but is "
            + Text.quote(value)
            + ". Every resource is recorded.",
        null);
    return 1;
  }
}
