package dev.rsrc.visualvm.swing;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import javax.swing.JPanel;
import org.graalvm.visualvm.charts.ChartFactory;
import org.graalvm.visualvm.charts.SimpleXYChartDescriptor;
import org.graalvm.visualvm.charts.SimpleXYChartSupport;
import org.jspecify.annotations.Nullable;

/** One pool's active, free and max over time. */
@SuppressWarnings("serial")
public final class UseChart extends JPanel {
  private static final int POINTS = 3600;
  private static final Color ACTIVE = new Color(0x2f7ed8);
  private static final Color ACTIVE_FILL = new Color(0x2f, 0x7e, 0xd8, 60);
  private static final Color FREE = new Color(0x3c9d40);

  private @Nullable SimpleXYChartSupport chart;
  private long lastMillis;

  public UseChart() {
    super(new BorderLayout());
    setName("Chart");
    setOpaque(false);
    setMinimumSize(new Dimension(1, 1));
    setPreferredSize(new Dimension(300, 150));
  }

  /** Forgets all points. VisualVM's chart cannot, so the next point starts a new one. */
  public void clear() {
    chart = null;
    removeAll();
    repaint();
  }

  /** Adds a point, unless it is no later than the last. */
  public void addPoint(long millis, long active, long free, long max) {
    if (chart == null) {
      chart = newChart();
      add(chart.getChart());
      revalidate();
    } else if (millis <= lastMillis) {
      return;
    }
    lastMillis = millis;
    chart.addValues(millis, new long[] {active, free, max});
  }

  private static SimpleXYChartSupport newChart() {
    SimpleXYChartDescriptor items = SimpleXYChartDescriptor.decimal(10, false, POINTS);
    items.addItem("Active", ACTIVE, 2, ACTIVE, ACTIVE_FILL, null);
    items.addItem("Free", FREE, 2, FREE, null, null);
    items.addItem("Max (0: none)", Tone.ALARM.color(), 2, Tone.ALARM.color(), null, null);
    return ChartFactory.createSimpleXYChart(items);
  }
}
