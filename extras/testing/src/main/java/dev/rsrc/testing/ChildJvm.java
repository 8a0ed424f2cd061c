package dev.rsrc.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A process that a test started. Its two output streams are collected together. */
public final class ChildJvm implements AutoCloseable {
  private final Process process;
  private final Path log;

  private ChildJvm(Process process, Path log) {
    this.process = process;
    this.log = log;
  }

  /** Starts a main class on this JDK and this test's class path. */
  public static ChildJvm start(Class<?> main, List<String> jvmOptions, String... args) {
    return start(Jdks.current(), main, jvmOptions, args);
  }

  /** Starts a main class on the given JDK and this test's class path. */
  public static ChildJvm start(Path jdk, Class<?> main, List<String> jvmOptions, String... args) {
    List<String> command = new ArrayList<>(List.of(jdk.resolve("bin/java").toString()));
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    return start(new ProcessBuilder(command));
  }

  /** Starts any command. */
  public static ChildJvm start(ProcessBuilder command) {
    try {
      Path log = Files.createTempFile("rsrc-child", ".log");
      command.redirectErrorStream(true).redirectOutput(log.toFile());
      return new ChildJvm(command.start(), log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs a main class to its end and returns its output. Fails the test unless it exits with 0. */
  public static String run(Class<?> main, List<String> jvmOptions, String... args) {
    try (ChildJvm child = start(main, jvmOptions, args)) {
      return child.awaitSuccess();
    }
  }

  public long pid() {
    return process.pid();
  }

  /** All that it has printed so far. */
  public String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a line to its standard input. */
  public void send(String line) {
    try {
      process.getOutputStream().write((line + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits until it has printed the text, and returns its output so far. */
  public String awaitOutput(String text) {
    Await.until("the child prints " + text, () -> !process.isAlive() || output().contains(text));
    String output = output();
    if (!output.contains(text)) {
      throw new AssertionError("The child ended without printing " + text + ":\n" + output);
    }
    return output;
  }

  /** Waits for its end, and returns its exit status. */
  public int awaitExit() {
    try {
      Await.until("the child exits", () -> !process.isAlive());
    } catch (AssertionError e) {
      throw new AssertionError("The child is still running:\n" + output(), e);
    }
    return process.exitValue();
  }

  /** Waits for its end and returns its output. Fails the test unless it exits with 0. */
  public String awaitSuccess() {
    int status = awaitExit();
    if (status != 0) {
      throw new AssertionError("The child exited with " + status + ":\n" + output());
    }
    return output();
  }

  /** Kills it and its descendants, if they still run. */
  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
    try {
      Files.deleteIfExists(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
