package dev.rsrc.visualvm;

import dev.rsrc.visualvm.swing.FirstLayout;
import dev.rsrc.visualvm.swing.Tab;
import dev.rsrc.visualvm.swing.TabLayout;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.awt.Window;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import javax.swing.SwingUtilities;
import org.graalvm.visualvm.core.datasource.DataSource;
import org.graalvm.visualvm.core.ui.DataSourceView;
import org.graalvm.visualvm.core.ui.DataSourceWindowManager;
import org.graalvm.visualvm.core.ui.components.DataViewComponent;
import org.jspecify.annotations.Nullable;
import org.openide.util.ImageUtilities;

/** Ties the life of a tab to that of its place in VisualVM's window. */
final class PoolsView extends DataSourceView {
  /** Set by {@code rsrc visualvm}. VisualVM selects tabs only by an index, and ours varies. */
  private static final String SELECT_PROPERTY = "rsrc.visualvm.select";

  private static final String ICON = "dev/rsrc/visualvm/pools.png";
  private static final int POSITION = 60;
  private static final Dimension ROOMY = new Dimension(1400, 950);
  private static final AtomicBoolean ROOM_MADE = new AtomicBoolean();

  private final Supplier<Tab> newTab;
  private @Nullable Tab tab;

  PoolsView(DataSource source, Supplier<Tab> newTab) {
    super(source, TabLayout.TITLE, ImageUtilities.loadImage(ICON), POSITION, false);
    this.newTab = newTab;
  }

  @Override
  protected DataViewComponent createComponent() {
    tab = newTab.get();
    DataViewComponent component = tab.component();
    if (Boolean.getBoolean(SELECT_PROPERTY)) {
      FirstLayout.after(component, () -> makeRoom(component));
    }
    return component;
  }

  @Override
  protected void added() {
    if (Boolean.getBoolean(SELECT_PROPERTY)) {
      DataSourceWindowManager.sharedInstance().selectView(this);
    }
  }

  // A new user directory gives VisualVM a window that leaves each of five areas a row or two.
  private static void makeRoom(Component shown) {
    Window window = SwingUtilities.getWindowAncestor(shown);
    if (window != null && ROOM_MADE.compareAndSet(false, true)) {
      Rectangle screen = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
      window.setSize(Math.min(ROOMY.width, screen.width), Math.min(ROOMY.height, screen.height));
      window.setLocationRelativeTo(null);
    }
  }

  @Override
  protected void removed() {
    SwingUtilities.invokeLater(
        () -> {
          if (tab != null) {
            tab.close();
            tab = null;
          }
        });
  }
}
