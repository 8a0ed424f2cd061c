package dev.rsrc.cli.live;

import com.google.gson.JsonObject;
import dev.rsrc.cli.connect.Connection;
import dev.rsrc.cli.connect.Target;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What the commands that change one setting of one pool share. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class ChangeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private Target target;

  @Parameters(
      index = "1",
      paramLabel = "POOL",
      description = "The pool's name, or that of its MBean where several pools share one.")
  private String pool = "";

  @Option(names = "--json", description = "Prints one line of JSON.")
  private boolean json;

  /** A change that was made. The pool's counts are those from just before it. */
  record Done(PoolRow pool, String setting, long from, long to) {}

  /** Calls the operation, which changes the item {@code setting} of the pool's counts. */
  final Done apply(String operation, String setting, Number value) {
    try (Connection jvm = target.connect()) {
      RemotePools remote = new RemotePools(jvm);
      PoolRow found = remote.theOne(pool);
      return new Done(found, setting, remote.change(found, operation, value), value.longValue());
    }
  }

  /** Prints the words, or under {@code --json} the facts. */
  final void report(Done done, String words) {
    JsonObject facts = new JsonObject();
    facts.addProperty("objectName", done.pool().objectName());
    facts.addProperty("name", done.pool().name());
    facts.addProperty("setting", done.setting());
    facts.addProperty("from", done.from());
    facts.addProperty("to", done.to());
    spec.commandLine()
        .getOut()
        .println(json ? Json.line(facts) : "Pool " + done.pool().label() + ": " + words);
  }
}
