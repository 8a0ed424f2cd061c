package dev.rsrc.jmc;

import dev.rsrc.analysis.Misuse;
import dev.rsrc.analysis.PoolReport;
import java.util.List;
import org.openjdk.jmc.flightrecorder.rules.Severity;

/** Warns of second frees, uses after a free and the like. */
public final class MisuseRule extends PoolRule {
  /** For the service loader. */
  public MisuseRule() {
    super(
        "rsrc.Misuse",
        Severity.WARNING,
        new Wording(
            "Resource Pool Misuse",
            "Resources were misused in",
            "No pool was misused.",
            "Give each resource one owner, which closes it once and does not touch it afterwards."));
  }

  @Override
  List<String> findings(PoolReport pool) {
    return pool.misuses().stream().map(MisuseRule::describe).toList();
  }

  private static String describe(Misuse misuse) {
    return (": "
            + misuse.kind()
            + " of "
            + quote(misuse.name())
            + ", "
            + misuse.count()
            + " in all.")
        + top("First at", misuse.stack());
  }
}
