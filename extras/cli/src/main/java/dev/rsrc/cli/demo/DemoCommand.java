package dev.rsrc.cli.demo;

import dev.rsrc.Holder;
import dev.rsrc.MisuseException;
import dev.rsrc.Pools;
import dev.rsrc.cli.CommandFailure;
import dev.rsrc.cli.Launcher;
import dev.rsrc.internal.report.Text;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import jdk.jfr.Recording;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code rsrc demo}: runs the {@link Archiver}, and lets its pool tell of the leak. */
@Command(
    name = "demo",
    description = "Compresses real files through pools, with one leak planted, and finds it.",
    footerHeading = "%nExamples:%n",
    footer = {"  rsrc demo", "  rsrc demo --seconds 0", "  rsrc demo ~/src --record demo.jfr"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DemoCommand implements Callable<Integer> {
  private final long pid = ProcessHandle.current().pid();

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "PATH",
      description = "A file or a directory, which is only read. Default: the running JDK.")
  private Path path = Path.of(System.getProperty("java.home"));

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long to run; 0 for until Ctrl-C. Default: 10.")
  private long seconds = 10;

  @Option(names = "--record", paramLabel = "FILE", description = "Leaves a flight recording.")
  private @Nullable Path recordTo;

  @Override
  public Integer call() throws Exception {
    if (seconds < 0) {
      throw new CommandFailure("--seconds must not be negative, but is " + seconds + ".");
    }
    SourceFiles files = SourceFiles.below(path);
    Recording recording = recordTo == null ? null : DemoRecording.start(recordTo);
    try (Ending ending = new Ending()) {
      Progress progress = new Progress(Launcher.command("set-max", pid, "blocks", "2k"));
      Archiver archiver = new Archiver(progress);
      introduce(files);
      run(files, archiver, progress, ending);
      say("\n" + progress.summary());
      showLeak(archiver);
      if (recording != null && recordTo != null) {
        // After Ctrl-C, the recorder's own shutdown hook is already writing the file.
        if (!ending.isJvmExiting()) {
          recording.stop();
        }
        say("\nRead the recording with: " + Launcher.command("report", recordTo.toString()));
      }
    }
    return ExitCode.OK;
  }

  private void introduce(SourceFiles files) {
    say("The rsrc demo runs as pid " + pid + until());
    say(
        "It compresses "
            + files.count()
            + (files.count() == 1 ? " file" : " files")
            + " in "
            + Text.escape(path.toString()));
    say("over and over, and leaks blocks on purpose.");
    say("Look at it from another terminal:");
    say("  " + Launcher.command("top", pid));
    say("  " + Launcher.command("print", pid, "blocks", "--long"));
    say("  " + Launcher.command("visualvm", pid));
    say("  jconsole " + pid + "    (MBeans, dev.rsrc, Pool, blocks, Operations)");
  }

  private String until() {
    return seconds == 0 ? " until Ctrl-C." : " for " + seconds + " s.";
  }

  private void run(SourceFiles files, Archiver archiver, Progress progress, Ending ending)
      throws Exception {
    Workers workers = new Workers(ending::now);
    progress.begin();
    AutoCloseable heartbeat =
        Pools.heartbeat(
            Duration.ofSeconds(1),
            pools -> {
              say(progress.news(pools));
              // Nobody reads it any more, as after "| head".
              if (System.out.checkError()) {
                ending.now();
              }
            });
    try (heartbeat) {
      workers.start("reader", 2, () -> files.feedNext(archiver));
      workers.start("compressor", 2, archiver::archiveNext);
      ending.await(seconds);
    } finally {
      workers.stop();
    }
    archiver.discardQueued();
  }

  /** Everything here comes from the pool. The demo itself keeps no count of what it leaked. */
  private void showLeak(Archiver archiver) {
    say("\nThe work has stopped, so every block should be free. The pool's holders() are:");
    for (Holder holder : archiver.blocks.holders()) {
      say(
          "  %s holds %d, the oldest for %s"
              .formatted(Text.quote(holder.name()), holder.count(), Text.age(holder.age())));
    }
    try {
      archiver.close();
      say("  none: the demo ended before its first block was leaked.");
    } catch (MisuseException leak) {
      say(
          "\nAnd its close() throws a "
              + leak.kind()
              + ":\n"
              + String.valueOf(leak.getMessage()).indent(2));
      say("\nSearch the code for that name, and you have the leak: Archiver.archiveNext.");
    }
  }

  private void say(String text) {
    PrintWriter out = spec.commandLine().getOut();
    text.lines().forEach(out::println);
    out.flush();
  }
}
