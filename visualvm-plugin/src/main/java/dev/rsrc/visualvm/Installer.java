package dev.rsrc.visualvm;

import dev.rsrc.visualvm.live.LiveTab;
import org.graalvm.visualvm.application.Application;
import org.graalvm.visualvm.core.ui.DataSourceView;
import org.graalvm.visualvm.core.ui.DataSourceViewProvider;
import org.graalvm.visualvm.core.ui.DataSourceViewsManager;
import org.openide.modules.ModuleInstall;

/** Adds the tab to applications and recordings while the plugin is active. */
@SuppressWarnings("serial")
public final class Installer extends ModuleInstall {
  private static final ForApplications APPLICATIONS = new ForApplications();

  @Override
  public void restored() {
    DataSourceViewsManager.sharedInstance().addViewProvider(APPLICATIONS, Application.class);
  }

  @Override
  public void uninstalled() {
    DataSourceViewsManager.sharedInstance().removeViewProvider(APPLICATIONS);
  }

  private static final class ForApplications extends DataSourceViewProvider<Application> {
    // VisualVM asks only once, and an application may build its first pool later.
    @Override
    protected boolean supportsViewFor(Application application) {
      return true;
    }

    @Override
    protected DataSourceView createView(Application application) {
      return new PoolsView(application, () -> new LiveTab(new ApplicationTarget(application)));
    }
  }
}
