package dev.rsrc.jmc;

import dev.rsrc.analysis.PoolReport;
import dev.rsrc.analysis.Sizing;
import java.util.List;
import org.openjdk.jmc.flightrecorder.rules.Severity;

/** Points out pools that keep several times what they ever used. */
public final class OversizedPoolRule extends PoolRule {
  /** For the service loader. */
  public OversizedPoolRule() {
    super(
        "rsrc.OversizedPool",
        Severity.INFO,
        new Wording(
            "Oversized Resource Pool",
            "Far more is kept than used in",
            "No pool keeps far more than it uses.",
            "If the recording saw the full load, build the pool smaller, or call trim()."));
  }

  @Override
  List<String> findings(PoolReport pool) {
    return pool.sizing().filter(Sizing::oversized).map(OversizedPoolRule::describe).stream()
        .toList();
  }

  private static String describe(Sizing sizing) {
    String initial =
        sizing.initial().isPresent() ? "initial " + sizing.initial().getAsLong() + " and " : "";
    return " would do with " + initial + "max " + sizing.max() + ". " + sizing.reason();
  }
}
