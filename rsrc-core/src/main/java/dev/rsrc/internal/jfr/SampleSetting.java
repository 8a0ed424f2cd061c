package dev.rsrc.internal.jfr;

import dev.rsrc.internal.report.Log;
import dev.rsrc.internal.report.Text;
import java.util.Set;
import jdk.jfr.SettingControl;
import org.jspecify.annotations.Nullable;

/** The setting {@code sample}: one resource in this many is recorded, with all of its events. */
public final class SampleSetting extends SettingControl {
  private static volatile @Nullable String lastBadValue;

  private volatile int oneIn = 1;

  public SampleSetting() {}

  @Override
  public String combine(Set<String> values) {
    return Integer.toString(values.stream().mapToInt(SampleSetting::parse).min().orElse(1));
  }

  // Where recordings disagree, Java 17 passes null in place of what combine returned.
  @Override
  public void setValue(@Nullable String value) {
    oneIn = value == null ? 1 : parse(value);
  }

  @Override
  public String getValue() {
    return Integer.toString(oneIn);
  }

  boolean accepts(long resourceId) {
    int wanted = oneIn;
    return wanted == 1 || OneIn.chooses(wanted, resourceId);
  }

  // The recorder has no way to refuse a value, so a bad one loses nothing and is logged.
  private static int parse(String value) {
    if (value.strip().matches("0*[1-9][0-9]{0,8}")) {
      return Integer.parseInt(value.strip());
    }
    if (value.equals(lastBadValue)) {
      return 1;
    }
    lastBadValue = value;
    Log.warn(
        "The event setting sample must be a whole number from 1, but is "
            + Text.quote(value)
            + ". Every resource is recorded.",
        null);
    return 1;
  }
}
