package dev.rsrc.cli.report;

import dev.rsrc.internal.report.Text;
import java.util.ArrayDeque;
import java.util.Deque;

/** Builds HTML. Tags are this program's constants; all else is escaped. */
final class Markup {
  private final StringBuilder html = new StringBuilder();
  private final Deque<String> open = new ArrayDeque<>();

  /** Opens an element. Attributes are given as name, value, name, value. */
  Markup open(String tag, Object... attributes) {
    html.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      html.append(' ').append(attributes[i]).append("=\"");
      text(String.valueOf(attributes[i + 1]));
      html.append('"');
    }
    html.append('>');
    open.push(tag);
    return this;
  }

  Markup close() {
    html.append("</").append(open.pop()).append('>');
    return this;
  }

  Markup text(String text) {
    html.append(
        Text.escape(text)
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\"", "&quot;"));
    return this;
  }

  Markup element(String tag, String text, Object... attributes) {
    return open(tag, attributes).text(text).close();
  }

  @Override
  public String toString() {
    return html.toString();
  }
}
