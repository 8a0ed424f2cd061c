package dev.rsrc.cli.live;

import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

/** {@code rsrc sample-stacks}. */
@Command(
    name = "sample-stacks",
    description = "Has a pool record where its resources are allocated, for print --long.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  rsrc sample-stacks 4711 packets 100",
      "  rsrc print 4711 packets --long",
      "  rsrc sample-stacks 4711 packets 0"
    })
public final class SampleStacksCommand extends ChangeCommand {

  @Parameters(
      index = "2",
      paramLabel = "N",
      description = "Samples one allocation in N: 1 for all, and 0 for none.")
  private String typed = "";

  @Override
  public Integer call() {
    int oneIn = (int) TypedNumber.parse(typed, Integer.MAX_VALUE);
    Done done = apply("sampleStacks", "stackSampling", oneIn);
    String words =
        "stack sampling was %s, and is now %s.".formatted(show(done.from()), show(oneIn));
    if (oneIn > 0) {
      words +=
          System.lineSeparator()
              + (done.pool().use() >= 1
                  ? "It is full, so nothing new can be sampled: run set-max, then print --long."
                  : "Only new allocations are sampled. Wait for some, then run print --long.");
    }
    report(done, words);
    return ExitCode.OK;
  }

  private static String show(long oneIn) {
    return oneIn == 0 ? "off" : "1 in " + Figures.count(oneIn);
  }
}
