package dev.rsrc.cli.connect;

import static dev.rsrc.cli.Run.rsrc;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rsrc.cli.LoopbackServer;
import dev.rsrc.testing.ChildJvm;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ConnectTest {
  @TempDir private Path dir;

  static final class Idle {
    public static void main(String[] args) throws Exception {
      System.out.println("ready");
      System.in.read();
    }
  }

  private Path file(String text, Charset charset) throws Exception {
    return Files.writeString(dir.resolve("password"), text, charset);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aProcessThatIsNoJvmIsRefusedAndSurvives() {
    try (ChildJvm cat = ChildJvm.start(new ProcessBuilder("cat"))) {
      rsrc("print", cat.pid()).assertRefused("(cat) is not a JVM");

      cat.send("alive");
      assertThat(cat.awaitOutput("alive")).isEqualTo("alive\n");
    }
  }

  @Test
  void aPidThatCannotExistIsRefused() {
    rsrc("print", Integer.MAX_VALUE).assertRefused("No process has pid 2147483647");
    rsrc("print", (1L << 32) + ProcessHandle.current().pid()).assertRefused("No process has pid");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aJvmThatHidesFromJpsIsReachedButNotThroughAThreadId() throws Exception {
    try (ChildJvm jvm = ChildJvm.start(Idle.class, List.of("-XX:-UsePerfData", "-Xrs"))) {
      jvm.awaitOutput("ready");
      rsrc("print", jvm.pid()).assertRefused("JVM " + jvm.pid() + " shows no rsrc pools");

      try (Stream<Path> threads = Files.list(Path.of("/proc/" + jvm.pid() + "/task"))) {
        Path thread = threads.skip(1).findFirst().orElseThrow().getFileName();
        rsrc("print", thread).assertRefused("is a thread of process " + jvm.pid());
      }
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aJvmThatWouldDieOfAnAttachIsLeftAlone() {
    List<String> deaf = List.of("-XX:-UsePerfData", "-Xrs", "-XX:+DisableAttachMechanism");
    try (ChildJvm jvm = ChildJvm.start(Idle.class, deaf)) {
      jvm.awaitOutput("ready");

      rsrc("print", jvm.pid()).assertRefused("does not allow attaching");

      jvm.send("end");
      assertThat(jvm.awaitExit()).isZero();
    }
  }

  @Test
  void aBadAddressGetsOneLine() throws Exception {
    rsrc("print", "packets").assertRefused("\"packets\" is not a pid");
    rsrc("print", "service:jmx").assertRefused("is no JMX URL");
    rsrc("print", "service:jmx:pigeon://127.0.0.1").assertRefused("Unsupported protocol");
    try (Socket ours = new Socket()) {
      ours.bind(new InetSocketAddress("127.0.0.1", 0));
      String notListening = "127.0.0.1:" + ours.getLocalPort();

      rsrc("print", notListening).assertRefused("Cannot connect to " + notListening, "refused");
      assertThat(rsrc("print", "admin:secret@" + notListening).err())
          .contains("use --user")
          .doesNotContain("secret");
    }
  }

  @Test
  void aPortOfAnotherServiceGetsOneLine() throws Exception {
    try (ServerSocket other = new ServerSocket(0, 2, InetAddress.getByName("127.0.0.1"))) {
      Thread greeter = new Thread(() -> greet(other));
      greeter.setDaemon(true);
      greeter.start();

      rsrc("print", "127.0.0.1:" + other.getLocalPort()).assertRefused("not a JMX agent");
    }
  }

  private static void greet(ServerSocket server) {
    while (!server.isClosed()) {
      try (Socket client = server.accept()) {
        client.getOutputStream().write("220 another protocol\r\n".getBytes(UTF_8));
        client.getInputStream().readAllBytes();
      } catch (IOException hungUp) {
        // The next client, if the test is not over.
      }
    }
  }

  @Test
  void aFailedLoginGetsOneLine() throws Exception {
    Path wrong = file("guess", UTF_8);
    try (LoopbackServer server = LoopbackServer.secured(dir)) {
      String url = server.url();

      rsrc("print", url).assertRefused("wants a login");
      rsrc("print", url, "--user=admin", "--password-file", wrong)
          .assertRefused("refused the login of \"admin\"");
      rsrc("print", url, "--user=admin").assertRefused("no password", "RSRC_JMX_PASSWORD");
      rsrc("print", url, "--password-file", wrong).assertRefused("needs --user");
      rsrc("print", url, "--user=admin", "--password=secret").assertRefused("Unknown option");
    }
  }

  @Test
  void aPasswordFileIsReadHoweverAnEditorSavedIt() throws Exception {
    String password = "s\u00e9 cret";

    assertThat(Password.read(file(password, UTF_8))).isEqualTo(password);
    for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
      assertThat(Password.read(file("\ufeff" + password + " \r\n\r\n", charset)))
          .isEqualTo(password);
    }
  }

  @Test
  void anUnclearPasswordFileIsRefusedWithoutShowingIt() throws Exception {
    assertUnreadable(dir.resolve("missing"), "does not exist");
    assertUnreadable(dir, "cannot be read");
    assertUnreadable(file("\n", UTF_8), "is empty");
    assertUnreadable(file("admin secret\nmonitor look\n", UTF_8), "has 2 lines");
    assertUnreadable(file("secret\u00e9", ISO_8859_1), "save it as UTF-8");
    assertUnreadable(file("secret", UTF_16LE), "save it as UTF-8");
    assertUnreadable(file("secret".repeat(1_000), UTF_8), "too long");
  }

  private static void assertUnreadable(Path file, String why) {
    assertThatThrownBy(() -> Password.read(file))
        .hasMessageContainingAll(file.toString(), why)
        .hasMessageNotContaining("secret");
  }
}
