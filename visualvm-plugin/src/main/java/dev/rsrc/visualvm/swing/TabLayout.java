package dev.rsrc.visualvm.swing;

import javax.swing.JComponent;
import javax.swing.JSplitPane;
import javax.swing.SwingUtilities;
import org.graalvm.visualvm.core.ui.components.DataViewComponent;
import org.graalvm.visualvm.core.ui.components.DataViewComponent.DetailsAreaConfiguration;
import org.graalvm.visualvm.core.ui.components.DataViewComponent.DetailsView;
import org.graalvm.visualvm.core.ui.components.DataViewComponent.DetailsViewConfiguration;
import org.graalvm.visualvm.core.ui.components.DataViewComponent.MasterView;
import org.graalvm.visualvm.core.ui.components.DataViewComponent.MasterViewConfiguration;

/** The frame of both tabs: the pools on top, and four areas for the selected one. */
public final class TabLayout {
  public static final String TITLE = "Resource Pools";

  private static final int POOLS_HEIGHT_IN_LINES = 13;

  private final DataViewComponent component;

  public TabLayout(JComponent pools) {
    component =
        new DataViewComponent(
            new MasterView(TITLE, null, pools), new MasterViewConfiguration(true));
    component.configureDetailsView(
        new DetailsViewConfiguration(0.45, 0.45, 0.45, 0.45, 0.45, 0.45));
    FirstLayout.after(component, () -> placeDividerBelow(pools));
  }

  /** Fills an area, such as {@link DataViewComponent#TOP_LEFT}. The user may hide it. */
  public TabLayout with(int area, String title, JComponent content) {
    component.configureDetailsArea(new DetailsAreaConfiguration(title, true), area);
    component.addDetailsView(new DetailsView(title, null, 10, content, null), area);
    return this;
  }

  public DataViewComponent component() {
    return component;
  }

  // VisualVM has no setting for this divider, and would leave the pools no room at all.
  private static void placeDividerBelow(JComponent pools) {
    JSplitPane split = (JSplitPane) SwingUtilities.getAncestorOfClass(JSplitPane.class, pools);
    if (split != null) {
      int line = pools.getFontMetrics(pools.getFont()).getHeight();
      split.setResizeWeight(0);
      split.setDividerLocation(POOLS_HEIGHT_IN_LINES * line);
    }
  }
}
