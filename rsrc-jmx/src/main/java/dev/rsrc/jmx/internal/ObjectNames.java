package dev.rsrc.jmx.internal;

import dev.rsrc.internal.report.Text;
import java.util.regex.Pattern;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;

/** What the MBeans are called. */
final class ObjectNames {
  static final String OVERVIEW = "dev.rsrc:type=Pools";

  // Besides the syntax of an ObjectName: consoles would render a value that starts as HTML.
  private static final Pattern NEEDS_QUOTES = Pattern.compile("(?i)\\A\\z|\\A<html|[,=:\"*?\n]");

  private ObjectNames() {}

  static String ofPool(String poolName) {
    String name = Text.cut(poolName);
    return "dev.rsrc:type=Pool,name="
        + (NEEDS_QUOTES.matcher(name).find() ? ObjectName.quote(name) : name);
  }

  static ObjectName numbered(String wanted, int instance) throws MalformedObjectNameException {
    return new ObjectName(instance == 1 ? wanted : wanted + ",instance=" + instance);
  }
}
