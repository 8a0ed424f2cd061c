package dev.rsrc.cli.report;

import dev.rsrc.analysis.Exhaustion;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.Collectors;

/** Counts over time, as inline SVG. */
final class Chart {
  private static final int WIDTH = 520;
  private static final int HEIGHT = 210;
  private static final int LEFT = 62;
  private static final int RIGHT = WIDTH - 28;
  private static final int TOP = 10;
  private static final int BOTTOM = HEIGHT - 24;
  private static final int GRID_STEPS = 4;

  private record Line(String label, String style, NavigableMap<Instant, Long> points) {}

  private final List<Line> lines = new ArrayList<>();
  private final String title;
  private final Instant start;
  private final Instant end;
  private final boolean inBytes;
  private List<Exhaustion> shaded = List.of();

  Chart(String title, Instant start, Instant end, boolean inBytes) {
    this.title = title;
    this.start = start;
    this.end = end;
    this.inBytes = inBytes;
  }

  /** Adds a line, unless it has no point. The style is a class of the page's style sheet. */
  Chart line(String label, String style, NavigableMap<Instant, Long> points) {
    if (!points.isEmpty()) {
      lines.add(new Line(label, style, points));
    }
    return this;
  }

  Chart shade(List<Exhaustion> stretches) {
    shaded = stretches;
    return this;
  }

  void draw(Markup page) {
    if (lines.isEmpty()) {
      return;
    }
    long peak = lines.stream().mapToLong(l -> Collections.max(l.points.values())).max().orElse(0);
    long step = gridStep(peak);
    long steps = Math.max(1, (peak + step - 1) / step);
    double top = (double) step * steps;
    page.open("figure").element("figcaption", title);
    page.open("svg", "viewBox", "0 0 " + WIDTH + " " + HEIGHT, "role", "img", "aria-label", title);
    for (Exhaustion stretch : shaded) {
      double from = x(stretch.start());
      double width = Math.max(2, Math.round(x(stretch.start().plus(stretch.duration())) - from));
      page.element(
          "rect", "", "class", "dry", "x", from, "y", TOP, "width", width, "height", BOTTOM - TOP);
    }
    for (long i = 0; i <= steps; i++) {
      double y = y(i * step, top);
      page.element("line", "", "class", "grid", "x1", LEFT, "x2", RIGHT, "y1", y, "y2", y);
      page.element("text", value(i * step), "x", LEFT - 6, "y", y + 4, "text-anchor", "end");
    }
    drawTimes(page);
    lines.forEach(line -> drawLine(page, line, top));
    page.close().open("ul", "class", "legend");
    lines.forEach(line -> page.element("li", line.label, "class", line.style));
    if (!shaded.isEmpty()) {
      page.element("li", "exhausted", "class", "dry");
    }
    page.close().close();
  }

  private void drawTimes(Markup page) {
    Duration span = Duration.between(start, end);
    long steps = Math.max(1, Math.min(GRID_STEPS, span.toSeconds()));
    for (long i = 0; i <= steps; i++) {
      Instant time = start.plus(span.dividedBy(steps).multipliedBy(i));
      page.element(
          "text", Words.time(time), "x", x(time), "y", HEIGHT - 6, "text-anchor", "middle");
    }
  }

  private void drawLine(Markup page, Line line, double top) {
    String points =
        line.points.entrySet().stream()
            .map(point -> x(point.getKey()) + "," + y(point.getValue(), top))
            .collect(Collectors.joining(" "));
    Map.Entry<Instant, Long> last = line.points.lastEntry();
    page.open("g", "class", line.style)
        .element("title", line.label + ": " + value(last.getValue()) + " at the end")
        .element("polyline", "", "points", points)
        .element("circle", "", "cx", x(last.getKey()), "cy", y(last.getValue(), top), "r", 2.5)
        .close();
  }

  /** The least round step of which a few cover the peak. */
  private long gridStep(long peak) {
    long step = 1;
    for (int i = 0; step <= (peak - 1) / (GRID_STEPS + 1); i++) {
      step = inBytes || i % 3 != 1 ? step * 2 : step / 2 * 5;
    }
    return step;
  }

  private String value(long value) {
    return inBytes ? Words.bytes(value) : Words.number(value);
  }

  private double x(Instant time) {
    double whole = (double) Math.max(1, Duration.between(start, end).toNanos());
    double part = Math.max(0, Math.min(1, Duration.between(start, time).toNanos() / whole));
    return Math.round((LEFT + part * (RIGHT - LEFT)) * 10) / 10.0;
  }

  private static double y(long value, double top) {
    return Math.round((BOTTOM - value / top * (BOTTOM - TOP)) * 10) / 10.0;
  }
}
