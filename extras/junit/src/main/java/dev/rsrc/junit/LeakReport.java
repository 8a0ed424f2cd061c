package dev.rsrc.junit;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.rsrc.internal.report.Text;
import dev.rsrc.junit.Watch.Leak;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;

/** Puts leaks into words: one paragraph for those that share pool, name and stack. */
final class LeakReport {
  private static final int MAX_PARAGRAPHS = 20;

  private record Origin(String pool, String name, List<StackTraceElement> stack) {
    static Origin of(Leak leak) {
      return new Origin(leak.pool(), leak.name(), withoutLauncher(leak.stack()));
    }
  }

  private LeakReport() {}

  static AssertionError failure(List<Leak> leaks) {
    List<List<Leak>> groups =
        leaks.stream()
            .collect(groupingBy(Origin::of, LinkedHashMap::new, toList()))
            .values()
            .stream()
            .sorted(Comparator.comparingInt(group -> -group.size()))
            .toList();
    StringBuilder text = new StringBuilder("The test left ").append(leaks.size());
    text.append(leaks.size() == 1 ? " resource live." : " resources live.");
    int omitted = leaks.size();
    for (List<Leak> group : groups.subList(0, Math.min(groups.size(), MAX_PARAGRAPHS))) {
      describe(group, text);
      omitted -= group.size();
    }
    if (omitted > 0) {
      text.append("\n\n... and ").append(omitted).append(" more.");
    }
    return new AssertionError(text.toString());
  }

  private static void describe(List<Leak> group, StringBuilder text) {
    Origin origin = Origin.of(group.get(0));
    long bytes = group.stream().mapToLong(Leak::size).sum();
    text.append("\n\n").append(Text.quote(origin.name())).append(" holds ").append(group.size());
    if (bytes > 0) {
      text.append(" (").append(bytes).append(" B)");
    }
    text.append(" of pool ").append(Text.quote(origin.pool()));
    text.append(origin.stack().isEmpty() ? ", allocated with no stack recorded." : ", allocated");
    origin.stack().forEach(frame -> text.append("\n\tat ").append(Text.escape(frame.toString())));
  }

  /** The stack up to the test's own method, without the reflection and JUnit that called it. */
  private static List<StackTraceElement> withoutLauncher(List<StackTraceElement> stack) {
    int end = 0;
    while (end < stack.size() && !stack.get(end).getClassName().startsWith("org.junit.platform.")) {
      end++;
    }
    while (end > 1 && isReflection(stack.get(end - 1))) {
      end--;
    }
    return stack.subList(0, end);
  }

  private static boolean isReflection(StackTraceElement frame) {
    return frame.getClassName().startsWith("java.lang.reflect.")
        || frame.getClassName().startsWith("jdk.internal.reflect.");
  }
}
