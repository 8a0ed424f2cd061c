package dev.rsrc.jmc;

import dev.rsrc.analysis.Holding;
import dev.rsrc.analysis.PoolReport;
import java.util.List;
import org.openjdk.jmc.flightrecorder.rules.Severity;

/** Warns of names that are suspected of leaking a pool's resources. */
public final class LeakRule extends PoolRule {
  /** For the service loader. */
  public LeakRule() {
    super(
        "rsrc.Leak",
        Severity.WARNING,
        new Wording(
            "Resource Pool Leak",
            "Resources seem to leak from",
            "No pool seems to leak.",
            "Find the code that last gives them this name, and close them on every path out of it."
                + " A recording with rsrc-leak-hunt.jfc shows where they are allocated."));
  }

  @Override
  List<String> findings(PoolReport pool) {
    return pool.leaks().stream().map(LeakRule::describe).toList();
  }

  private static String describe(Holding leak) {
    String trail = String.join(" > ", leak.trail());
    return (": " + quote(leak.name()) + " holds " + leak.count() + ". " + leak.reason())
        + (trail.isEmpty() ? "" : " Trail: " + trail + ".")
        + top("Allocated at", leak.stack());
  }
}
