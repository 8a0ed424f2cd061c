package dev.rsrc.stress.races;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.PatternSyntaxException;
import org.openjdk.jcstress.JCStress;
import org.openjdk.jcstress.Options;
import org.openjdk.jcstress.infra.Status;
import org.openjdk.jcstress.infra.collectors.DiskReadCollector;
import org.openjdk.jcstress.infra.collectors.InProcessCollector;
import org.openjdk.jcstress.infra.collectors.TestResult;

/**
 * Runs the races and exits with 0 only if each of them ran and held. By itself, jcstress also exits
 * with 0 when nothing matched, nothing could be scheduled, or a race did not link.
 */
public final class Races {
  private static final String USAGE = "Usage: races short|long [REGEX]";

  /** The JVM as it comes. On Java 17 jcstress forks twice, with biased monitors on and off. */
  private static final String SHORT =
      "-iters 3 -af NONE -pth false -jvmArgs -XX:+UseG1GC"
          + (" -time " + Integer.getInteger("rsrc.races.millis", 5000))
          + (" -f " + (Runtime.version().feature() == 17 ? 1 : 2));

  /** The interpreter, C1, C2, and C2 with its scheduling randomised. */
  private static final String LONG = "-iters 6 -time 10000 -f 2 -fsm 2";

  /**
   * The threads meet before each round: with a longer stride they drift apart and rarely collide.
   * An MBean for each pool would cost more than its round.
   */
  private static final String ALWAYS =
      " -strideSize 1 -strideCount 16 -sc false -r races -jvmArgsPrepend -Drsrc.jmx=false";

  private Races() {}

  /** Takes the length of the run, and a regular expression that selects races by name. */
  public static void main(String[] args) throws Exception {
    String selection = args.length == 2 ? args[1] : "";
    List<String> races = select(selection);
    if (args.length < 1 || args.length > 2 || !Set.of("short", "long").contains(args[0])) {
      System.err.println(USAGE);
      System.exit(2);
    }
    if (races.isEmpty()) {
      System.err.println("No race matches " + selection + ". They are: " + select(""));
      System.exit(2);
    }
    String preset = (args[0].equals("short") ? SHORT : LONG) + ALWAYS;
    List<String> arguments = new ArrayList<>(List.of(preset.split(" ")));
    arguments.addAll(List.of("-jvmArgsPrepend", "-D" + Roster.SELECTION + "=" + selection));
    Options options = new Options(arguments.toArray(String[]::new));
    boolean held = options.parse() && run(options, races);
    System.out.println(held ? "All " + races.size() + " races held." : "FAILED: see above.");
    System.exit(held ? 0 : 1);
  }

  private static List<String> select(String regex) {
    try {
      return Roster.matching(regex).stream().map(Roster::nameOf).toList();
    } catch (PatternSyntaxException e) {
      System.err.println(e.getMessage());
      return List.of();
    }
  }

  private static boolean run(Options options, List<String> races) throws Exception {
    boolean held = true;
    try {
      new JCStress(options).run();
    } catch (AssertionError e) {
      held = false;
    }
    Map<String, Long> outcomes = new TreeMap<>();
    for (TestResult result : read(options)) {
      result.getStateKeys().forEach(key -> outcomes.merge(key, result.getCount(key), Long::sum));
      if (result.status() != Status.NORMAL) {
        System.out.println("A JVM ended with " + result.status() + ".");
        held = false;
      }
    }
    for (String race : races) {
      held &= summarise(race, outcomes);
    }
    return held;
  }

  private static Collection<TestResult> read(Options options)
      throws IOException, ClassNotFoundException {
    InProcessCollector results = new InProcessCollector();
    Path file = Path.of(options.getResultFile());
    if (Files.exists(file)) {
      DiskReadCollector reader = new DiskReadCollector(file.toString(), results);
      try {
        reader.dump();
      } finally {
        reader.close();
      }
      Path report = Files.createDirectories(Path.of(options.getResultDest()));
      Files.move(file, report.resolve("results.bin.gz"), StandardCopyOption.REPLACE_EXISTING);
    }
    return results.getTestResults();
  }

  private static boolean summarise(String race, Map<String, Long> outcomes) {
    List<String> own =
        outcomes.keySet().stream().filter(key -> key.startsWith(race + " ")).toList();
    System.out.println(race + (own.isEmpty() ? " did not run." : ""));
    for (String key : own) {
      System.out.printf("  %,11d %s%n", outcomes.get(key), key.substring(race.length()));
    }
    return !own.isEmpty() && own.stream().allMatch(key -> key.startsWith(race + " ok: "));
  }
}
