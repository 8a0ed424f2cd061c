package dev.rsrc.cli.connect;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rsrc.cli.CommandFailure;
import dev.rsrc.internal.report.Text;
import java.io.Console;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the password anywhere but on the command line, which other users can read. */
final class Password {
  static final String VARIABLE = "RSRC_JMX_PASSWORD";

  private static final int MAX_BYTES = 4096;

  private Password() {}

  @SuppressWarnings("SystemConsoleNull") // It is null without a terminal, on 17 and again on 25.
  static String of(String user, @Nullable Path file) {
    if (file != null) {
      return read(file);
    }
    String inherited = System.getenv(VARIABLE);
    if (inherited != null && !inherited.isEmpty()) {
      return inherited;
    }
    Console console = System.console();
    char[] typed =
        console == null ? null : console.readPassword("Password of %s: ", Text.quote(user));
    if (typed == null) {
      throw new CommandFailure(
          "There is no password for %s: use --password-file or set %s."
              .formatted(Text.quote(user), VARIABLE));
    }
    return new String(typed);
  }

  /** The file's one line. No message repeats what the file holds. */
  static String read(Path file) {
    List<String> lines = text(file).lines().map(String::strip).filter(l -> !l.isEmpty()).toList();
    if (lines.isEmpty()) {
      throw refused(file, "is empty");
    }
    if (lines.size() > 1) {
      throw refused(file, "has " + lines.size() + " lines, but must hold only the password");
    }
    return lines.get(0);
  }

  private static String text(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw refused(file, "is too long for a password");
      }
      // Neither byte of a UTF-16 byte-order mark occurs in UTF-8.
      boolean wide = bytes.length > 0 && (bytes[0] & 0xfe) == 0xfe;
      String text = (wide ? UTF_16 : UTF_8).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      if (text.indexOf(0) >= 0) {
        throw new CharacterCodingException();
      }
      return text.startsWith("\ufeff") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      throw refused(file, "is in an unknown encoding: save it as UTF-8");
    } catch (NoSuchFileException e) {
      throw refused(file, "does not exist");
    } catch (AccessDeniedException e) {
      throw refused(file, "may not be read by this user");
    } catch (IOException e) {
      throw refused(file, "cannot be read: " + e.getMessage());
    }
  }

  private static CommandFailure refused(Path file, String why) {
    return new CommandFailure("The password file " + file + " " + why + ".");
  }
}
