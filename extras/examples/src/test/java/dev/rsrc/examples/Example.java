package dev.rsrc.examples;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One Java block of a Markdown page: either statements, or one whole class with {@code main} or
 * with JUnit tests. Imports may come first.
 *
 * @param line the page's line on which the code begins
 */
record Example(String page, int line, String code) {
  private static final String IMPLIED_IMPORTS =
      "import dev.rsrc.*; import java.util.*; import java.time.*; import java.nio.*; ";
  private static final Pattern IMPORTS = Pattern.compile("(\\s*import [\\w.* ]+;)*");
  private static final Pattern CLASS =
      Pattern.compile("^(?:public |final )*class (\\w+)", Pattern.MULTILINE);

  static List<Example> allIn(String page, String markdown) {
    List<Example> examples = new ArrayList<>();
    List<String> lines = markdown.lines().toList();
    for (int fence = 0; fence < lines.size(); fence++) {
      if (lines.get(fence).strip().matches("```java\\b.*")) {
        List<String> rest = lines.subList(fence + 1, lines.size());
        List<String> code = rest.stream().takeWhile(line -> !line.strip().equals("```")).toList();
        examples.add(new Example(page, fence + 2, String.join("\n", code).stripIndent()));
      }
    }
    return examples;
  }

  boolean hasTests() {
    return code.contains("@Test");
  }

  boolean needsJava25() {
    return code.contains("arenaBacked()");
  }

  String className() {
    Matcher declared = CLASS.matcher(code);
    return isWholeClass() && declared.find() ? declared.group(1) : "Example";
  }

  /** A compilation unit whose line numbers are those of the page. */
  String source() {
    String head = IMPLIED_IMPORTS + "\n".repeat(line - 1);
    if (isWholeClass()) {
      return head + code;
    }
    Matcher imports = IMPORTS.matcher(code);
    imports.lookingAt();
    return head
        + imports.group()
        + " class Example { public static void main(String[] args) throws Throwable { "
        + code.substring(imports.end())
        + "\n}}";
  }

  @Override
  public String toString() {
    return page + ":" + line;
  }

  private boolean isWholeClass() {
    return hasTests() || code.contains("static void main(");
  }
}
