package dev.rsrc.cli.live;

import dev.rsrc.cli.CommandFailure;
import dev.rsrc.cli.connect.Connection;
import dev.rsrc.cli.connect.Target;
import dev.rsrc.internal.report.Text;
import java.io.PrintWriter;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code rsrc top}. */
@Command(
    name = "top",
    description = "Shows the pools of a running JVM live, the fullest first, until Ctrl-C.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  rsrc top 4711",
      "  rsrc top 4711 packets --interval 0.5",
      "  rsrc top 4711 --json --count 60 > minute.jsonl"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class TopCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private Target target;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "POOL",
      description = "Only the pools of this name.")
  private @Nullable String only;

  @Option(
      names = "--interval",
      paramLabel = "SECONDS",
      description = "The time between refreshes, from 0.1 to 3600. Default: 1.")
  private double interval = 1;

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "Ends after this many refreshes. Default: 0, never.")
  private long count;

  @Option(names = "--json", description = "Prints a line of JSON for each refresh.")
  private boolean json;

  @Override
  public Integer call() throws InterruptedException {
    if (!(interval >= 0.1 && interval <= 3600)) {
      throw new CommandFailure("--interval must be from 0.1 to 3600, not " + interval + ".");
    }
    if (count < 0) {
      throw new CommandFailure("--count must not be negative, but is " + count + ".");
    }
    PrintWriter out = spec.commandLine().getOut();
    try (Connection jvm = target.connect()) {
      RemotePools remote = new RemotePools(jvm);
      TopFrame frame =
          new TopFrame(only == null ? remote.atLeastOne() : remote.named(only), System.nanoTime());
      for (long shown = 1; ; shown++) {
        show(frame, remote, jvm.label(), out);
        // System.out hides a closed pipe from the writer that wraps it.
        if (shown == count || out.checkError() || System.out.checkError()) {
          return ExitCode.OK;
        }
        Thread.sleep(Math.round(interval * 1000));
        frame =
            frame.next(remote.all().stream().filter(this::isWanted).toList(), System.nanoTime());
      }
    }
  }

  private boolean isWanted(PoolRow pool) {
    return only == null || RemotePools.isCalled(pool, only);
  }

  private void show(TopFrame frame, RemotePools remote, String jvm, PrintWriter out) {
    if (json) {
      out.println(Json.line(frame.toJson()));
      return;
    }
    Screen screen = new Screen(out, Screen.isTerminal());
    Page holders = frame.mostPressed().flatMap(remote::holders).orElse(new Page(List.of(), 0));
    List<String> lines = new ArrayList<>();
    LocalTime now = LocalTime.now(ZoneId.systemDefault());
    lines.add(String.format(Locale.ROOT, "%s at %tT", Text.escape(jvm), now));
    lines.addAll(
        frame.lines(holders, screen.height() - 1, spec.commandLine().getColorScheme().ansi()));
    screen.show(lines);
  }
}
