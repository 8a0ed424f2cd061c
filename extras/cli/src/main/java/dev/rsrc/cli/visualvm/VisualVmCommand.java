package dev.rsrc.cli.visualvm;

import dev.rsrc.cli.CommandFailure;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code rsrc visualvm}: opens the "Resource Pools" tab, and returns when VisualVM is closed. */
@Command(
    name = "visualvm",
    description = {
      "Opens VisualVM's Resource Pools tab, by default on a demo.",
      "VisualVM gets a temporary user directory, so your own settings stay as they are."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  rsrc visualvm",
      "  rsrc visualvm 4711",
      "  rsrc visualvm incident.jfr --visualvm ~/visualvm_22/bin/visualvm"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class VisualVmCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "PID|FILE",
      description = "A running JVM, or a recording. Default: a demo that ends with VisualVM.")
  private @Nullable String target;

  @Option(
      names = "--visualvm",
      paramLabel = "LAUNCHER",
      description = "VisualVM's bin/visualvm. Default: the one on the PATH.")
  private @Nullable Path launcher;

  @Override
  public Integer call() throws InterruptedException {
    try (Workspace workspace = new Workspace()) {
      Subject given = target == null ? null : Subject.of(target, workspace);
      VisualVm visualVm = VisualVm.find(launcher, System.getenv());
      Path userDirectory = workspace.directory().resolve("user");
      UserDirectory.prepare(userDirectory);
      Subject subject = given != null ? given : Subject.demo(workspace);
      PrintWriter out = spec.commandLine().getOut();
      out.println(
          "Opening " + subject.description() + " in VisualVM. Close it or press Ctrl-C to end.");
      out.flush();
      visualVm.run(workspace, userDirectory, subject);
    } catch (IOException e) {
      throw new CommandFailure("Cannot start VisualVM: " + e, e);
    }
    return ExitCode.OK;
  }
}
