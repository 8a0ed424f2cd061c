package dev.rsrc.jmc;

import dev.rsrc.analysis.PoolReport;
import dev.rsrc.analysis.Report;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RunnableFuture;
import org.openjdk.jmc.common.item.IItemCollection;
import org.openjdk.jmc.common.unit.UnitLookup;
import org.openjdk.jmc.common.util.IPreferenceValueProvider;
import org.openjdk.jmc.common.util.TypedPreference;
import org.openjdk.jmc.flightrecorder.rules.IResult;
import org.openjdk.jmc.flightrecorder.rules.IResultValueProvider;
import org.openjdk.jmc.flightrecorder.rules.IRule;
import org.openjdk.jmc.flightrecorder.rules.ResultBuilder;
import org.openjdk.jmc.flightrecorder.rules.Severity;
import org.openjdk.jmc.flightrecorder.rules.TypedCollectionResult;
import org.openjdk.jmc.flightrecorder.rules.TypedResult;
import org.openjdk.jmc.flightrecorder.rules.util.RulesToolkit.EventAvailability;

/** A rule that words one part of the analysis for Mission Control. */
abstract class PoolRule implements IRule {
  // Mission Control escapes results but not messages, so the application's text goes only here.
  private static final TypedCollectionResult<String> FINDINGS =
      new TypedCollectionResult<>(
          "findings", "Findings", "What was found.", UnitLookup.PLAIN_TEXT, String.class);

  private static final TypedResult<String> POOLS =
      new TypedResult<>(
          "pools", "Pools", "Where it was found.", UnitLookup.PLAIN_TEXT, String.class);

  private static final int MAX_POOLS = 5;
  private static final int MAX_FINDINGS = 20;

  /** The fixed words of a rule. */
  record Wording(String name, String found, String notFound, String solution) {}

  private final String id;
  private final Severity severity;
  private final Wording wording;

  PoolRule(String id, Severity severity, Wording wording) {
    this.id = id;
    this.severity = severity;
    this.wording = wording;
  }

  /** A sentence or two for each thing that is wrong with the pool. */
  abstract List<String> findings(PoolReport pool);

  static String quote(String name) {
    return '"' + name + '"';
  }

  static String top(String words, List<String> stack) {
    return stack.isEmpty() ? "" : " " + words + " " + stack.get(0) + ".";
  }

  @Override
  public final RunnableFuture<IResult> createEvaluation(
      IItemCollection items, IPreferenceValueProvider preferences, IResultValueProvider results) {
    return new FutureTask<>(() -> evaluate(Reports.of(items), preferences));
  }

  private IResult evaluate(Report report, IPreferenceValueProvider preferences) {
    ResultBuilder result = ResultBuilder.createFor(this, preferences);
    if (report.pools().isEmpty()) {
      return result.setSeverity(Severity.NA).setSummary(String.join(" ", report.caveats())).build();
    }
    List<String> findings =
        report.pools().stream()
            .flatMap(pool -> findings(pool).stream().map(f -> "Pool " + quote(pool.name()) + f))
            .map(PoolRule::oneLine)
            .toList();
    if (findings.isEmpty()) {
      return result
          .setSeverity(Severity.OK)
          .setSummary(wording.notFound)
          .setExplanation(report.caveats().isEmpty() ? null : String.join(" ", report.caveats()))
          .build();
    }
    int leftOut = findings.size() - MAX_FINDINGS;
    return result
        .setSeverity(severity)
        .setSummary(wording.found + " {pools}.")
        .addResult(POOLS, namesOfAffected(report))
        .setExplanation(
            "{findings}" + (leftOut > 0 ? " rsrc report has " + leftOut + " more." : ""))
        .setSolution(wording.solution)
        .addResult(FINDINGS, findings.stream().limit(MAX_FINDINGS).toList())
        .build();
  }

  private String namesOfAffected(Report report) {
    List<String> names =
        report.pools().stream()
            .filter(pool -> !findings(pool).isEmpty())
            .map(pool -> oneLine(quote(pool.name())))
            .distinct()
            .toList();
    int shown = Math.min(names.size(), MAX_POOLS);
    return String.join(", ", names.subList(0, shown))
        + (shown < names.size() ? " and " + (names.size() - shown) + " more" : "");
  }

  /** A recording's text must not start a line of its own, or steer a terminal. */
  private static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", " ");
  }

  @Override
  public final String getId() {
    return id;
  }

  @Override
  public final String getName() {
    return wording.name;
  }

  @Override
  public final String getTopic() {
    return "java_application";
  }

  /** None, since any one of rsrc's events may be enough. */
  @Override
  public final Map<String, EventAvailability> getRequiredEvents() {
    return Map.of();
  }

  @Override
  public final Collection<TypedPreference<?>> getConfigurationAttributes() {
    return List.of();
  }

  @Override
  public final Collection<TypedResult<?>> getResults() {
    return List.of(POOLS, FINDINGS);
  }
}
