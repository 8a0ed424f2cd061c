package dev.rsrc.cli.visualvm;

import dev.rsrc.cli.CommandFailure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/**
 * Fills a user directory so that VisualVM starts with the plugin, asks nothing and calls nobody.
 */
final class UserDirectory {
  private static final String PLUGIN = "rsrc-visualvm.nbm";
  private static final String INSTALLED_PART = "netbeans/";
  private static final String UPDATES = "config/Preferences/org/netbeans/modules/autoupdate";
  private static final String UPDATE_CENTER = "org_graalvm_visualvm_core_update_center";
  private static final int CHECK_NEVER = 5;

  private UserDirectory() {}

  static void prepare(Path directory) throws IOException {
    installPlugin(directory);
    write(directory, "var/license_accepted", "");
    write(
        directory,
        UPDATES + ".properties",
        "period=" + CHECK_NEVER + "\nlastCheckTime=" + System.currentTimeMillis() + "\n");
    write(directory, UPDATES + "/" + UPDATE_CENTER + ".properties", "enabled=false\n");
    write(directory, "config/Services/AutoupdateType/" + UPDATE_CENTER + ".instance_hidden", "");
  }

  private static void installPlugin(Path directory) throws IOException {
    InputStream plugin = UserDirectory.class.getResourceAsStream(PLUGIN);
    if (plugin == null) {
      throw new CommandFailure("This rsrc was built without the plugin: run mvn package.");
    }
    try (ZipInputStream nbm = new ZipInputStream(plugin)) {
      for (ZipEntry entry = nbm.getNextEntry(); entry != null; entry = nbm.getNextEntry()) {
        if (!entry.isDirectory() && entry.getName().startsWith(INSTALLED_PART)) {
          Files.copy(nbm, newFile(directory, entry.getName().substring(INSTALLED_PART.length())));
        }
      }
    }
  }

  private static void write(Path directory, String name, String content) throws IOException {
    Files.writeString(newFile(directory, name), content);
  }

  private static Path newFile(Path directory, String name) throws IOException {
    Path file = directory.resolve(name);
    Files.createDirectories(file.getParent());
    return file;
  }
}
