package dev.rsrc.cli.live;

import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rsrc set-max}. */
@Command(
    name = "set-max",
    description = "Changes a pool's limit in a running JVM. Nothing is taken from an owner.",
    footerHeading = "%nExamples:%n",
    footer = {"  rsrc set-max 4711 packets 2k", "  rsrc set-max 4711 messages 512m --bytes"})
public final class SetMaxCommand extends ChangeCommand {

  @Parameters(
      index = "2",
      paramLabel = "N",
      description = "2048, 2,048 or 2k; k, m and g are powers of 1024. 0 means no limit.")
  private String typed = "";

  @Option(names = "--bytes", description = "Limits the pool's memory, not its count.")
  private boolean bytes;

  @Override
  public Integer call() {
    long limit = TypedNumber.parse(typed, Long.MAX_VALUE);
    Done done = bytes ? apply("setMaxBytes", "maxBytes", limit) : apply("setMax", "max", limit);
    String words =
        "%s was %s, and is now %s.".formatted(done.setting(), show(done.from()), show(limit));
    long used = done.pool().figure(bytes ? "activeBytes" : "active");
    if (limit != 0 && used >= limit) {
      words += " With " + Figures.count(used) + " in use, requests fail until enough is freed.";
    }
    report(done, words);
    return ExitCode.OK;
  }

  private static String show(long limit) {
    return limit == 0 ? "unlimited" : Figures.count(limit);
  }
}
