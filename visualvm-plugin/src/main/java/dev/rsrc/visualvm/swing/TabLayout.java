package dev.rsrc.visualvm.swing;

import javax.swing.JComponent;
import org.graalvm.visualvm.core.ui.components.DataViewComponent;
import org.graalvm.visualvm.core.ui.components.DataViewComponent.DetailsAreaConfiguration;
import org.graalvm.visualvm.core.ui.components.DataViewComponent.DetailsView;
import org.graalvm.visualvm.core.ui.components.DataViewComponent.DetailsViewConfiguration;
import org.graalvm.visualvm.core.ui.components.DataViewComponent.MasterView;
import org.graalvm.visualvm.core.ui.components.DataViewComponent.MasterViewConfiguration;

/** The frame of both tabs: the pools on top, and four areas for the selected one. */
public final class TabLayout {
  public static final String TITLE = "Resource Pools";

  private final DataViewComponent component;

  public TabLayout(JComponent pools) {
    component =
        new DataViewComponent(
            new MasterView(TITLE, null, pools), new MasterViewConfiguration(true));
    component.configureDetailsView(
        new DetailsViewConfiguration(0.45, 0.45, 0.45, 0.45, 0.45, 0.45));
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
}
