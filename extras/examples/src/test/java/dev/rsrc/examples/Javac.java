package dev.rsrc.examples;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;

/** The compiler, run within this JVM. */
final class Javac {
  private Javac() {}

  /** Compiles into a folder, and fails the test with the compiler's messages if it cannot. */
  static void compile(Path classes, Object... arguments) {
    List<String> all = new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8"));
    all.addAll(List.of("--release", "17", "-d", classes.toString()));
    for (Object argument : arguments) {
      all.add(argument.toString());
    }
    StringWriter messages = new StringWriter();
    PrintWriter out = new PrintWriter(messages, true);
    ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
    if (javac.run(out, out, all.toArray(String[]::new)) != 0) {
      throw new AssertionError("It does not compile:\n" + messages);
    }
  }
}
