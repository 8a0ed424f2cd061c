package dev.rsrc.benchmarks.workloads;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rsrc.benchmarks.contenders.Contender;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The allocations and frees of a real program. Its resizes are left out. */
public final class Trace {
  public static final List<String> BUILT_IN = List.of("gcc", "python", "sqlite");

  private static final int FREE = -1;

  /** For each step, where the buffer is held and its size, or FREE. */
  private final int[] steps;

  private int places;

  /** Reads one of {@link #BUILT_IN}, or else the file with this path. */
  public Trace(String name) {
    IntStream.Builder found = IntStream.builder();
    Map<String, Integer> live = new HashMap<>();
    Deque<Integer> vacant = new ArrayDeque<>();
    for (String line : read(name).lines().toList()) {
      String[] words = line.strip().split("\\s+", -1);
      if (words[0].equals("a") && words.length == 3 && !live.containsKey(words[1])) {
        int place = vacant.isEmpty() ? places++ : vacant.pop();
        live.put(words[1], place);
        found.add(place).add(Math.max(1, Integer.parseInt(words[2])));
      } else if (words[0].equals("f") && words.length == 2 && live.containsKey(words[1])) {
        vacant.push(Objects.requireNonNull(live.remove(words[1])));
        found.add(vacant.element()).add(FREE);
      } else if (!words[0].equals("r") && !line.isBlank()) {
        throw new IllegalArgumentException("Trace " + name + " has a bad line: " + line);
      }
    }
    live.values().forEach(place -> found.add(place).add(FREE));
    steps = found.build().toArray();
  }

  static String resource(String file) {
    try (InputStream in = Trace.class.getResourceAsStream("/workloads/" + file)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public int allocations() {
    return steps.length / 4;
  }

  /** Room for the buffers that are live at once. */
  public Object[] newPlaces() {
    return new Object[places];
  }

  /** The most bytes that are live at once, with each size rounded up to 8. */
  public long peakBytes() {
    long[] sizes = new long[places];
    long live = 0;
    long peak = 0;
    for (int at = 0; at < steps.length; at += 2) {
      live -= sizes[steps[at]];
      sizes[steps[at]] = steps[at + 1] == FREE ? 0 : (steps[at + 1] + 7) & -8;
      live += sizes[steps[at]];
      peak = Math.max(peak, live);
    }
    return peak;
  }

  public void replay(Contender contender, Object[] held) {
    for (int at = 0; at < steps.length; at += 2) {
      int size = steps[at + 1];
      if (size == FREE) {
        contender.free(held[steps[at]]);
      } else {
        held[steps[at]] = contender.allocate(size);
      }
    }
  }

  private static String read(String name) {
    try {
      return BUILT_IN.contains(name) ? resource(name + ".trace") : Files.readString(Path.of(name));
    } catch (IOException e) {
      throw new IllegalArgumentException("Trace " + name + " cannot be read: " + e, e);
    }
  }
}
