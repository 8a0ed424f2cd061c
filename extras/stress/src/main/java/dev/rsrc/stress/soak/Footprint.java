package dev.rsrc.stress.soak;

import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * What the process holds, in KiB and threads. Native figures come from the JVM's own tracking,
 * which sees arenas too, unlike the buffer pool MBeans.
 *
 * @param buffers direct buffers and arenas
 * @param otherNative the rest outside the heap, but for the compilers and their code
 */
record Footprint(long heap, long buffers, long otherNative, long threads) {
  private static final Pattern CATEGORY =
      Pattern.compile("(?m)^-\\s+(.+?) \\(reserved=\\d+KB, committed=(\\d+)KB");
  private static final String BUFFERS = "Other";
  private static final Set<String> APART =
      Set.of(BUFFERS, "Java Heap", "Code", "Compiler", "Arena Chunk");
  private static final long CLEANER_MILLIS = 50;

  static boolean isMeasurable() throws JMException {
    return !nativeMemory().isEmpty();
  }

  /** Collects first, and gives the JVM a moment to release the buffers that this found. */
  static Footprint measure() throws JMException, InterruptedException {
    System.gc();
    long heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 10;
    Thread.sleep(CLEANER_MILLIS);
    Map<String, Long> categories = nativeMemory();
    long buffers = categories.getOrDefault(BUFFERS, 0L);
    categories.keySet().removeAll(APART);
    long other = categories.values().stream().mapToLong(Long::longValue).sum();
    return new Footprint(
        heap, buffers, other, ManagementFactory.getThreadMXBean().getThreadCount());
  }

  private static Map<String, Long> nativeMemory() throws JMException {
    Object summary =
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "vmNativeMemory",
                new Object[] {new String[] {"summary", "scale=KB"}},
                new String[] {String[].class.getName()});
    Map<String, Long> categories = new HashMap<>();
    for (Matcher line = CATEGORY.matcher(summary.toString()); line.find(); ) {
      categories.put(line.group(1), Long.parseLong(line.group(2)));
    }
    return categories;
  }
}
