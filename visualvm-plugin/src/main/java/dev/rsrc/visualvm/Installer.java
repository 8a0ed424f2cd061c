package dev.rsrc.visualvm;

import dev.rsrc.visualvm.live.LiveTab;
import dev.rsrc.visualvm.recording.RecordingTab;
import java.io.File;
import java.util.Locale;
import org.graalvm.visualvm.application.Application;
import org.graalvm.visualvm.core.snapshot.Snapshot;
import org.graalvm.visualvm.core.ui.DataSourceView;
import org.graalvm.visualvm.core.ui.DataSourceViewProvider;
import org.graalvm.visualvm.core.ui.DataSourceViewsManager;
import org.openide.modules.ModuleInstall;

/** Adds the tab to applications and recordings while the plugin is active. */
@SuppressWarnings("serial")
public final class Installer extends ModuleInstall {
  private static final ForApplications APPLICATIONS = new ForApplications();
  private static final ForRecordings RECORDINGS = new ForRecordings();

  @Override
  public void restored() {
    DataSourceViewsManager.sharedInstance().addViewProvider(APPLICATIONS, Application.class);
    DataSourceViewsManager.sharedInstance().addViewProvider(RECORDINGS, Snapshot.class);
  }

  @Override
  public void uninstalled() {
    DataSourceViewsManager.sharedInstance().removeViewProvider(APPLICATIONS);
    DataSourceViewsManager.sharedInstance().removeViewProvider(RECORDINGS);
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

  private static final class ForRecordings extends DataSourceViewProvider<Snapshot> {
    // VisualVM's class for recordings is not public API, so they are told by their name.
    @Override
    protected boolean supportsViewFor(Snapshot snapshot) {
      File file = snapshot.getFile();
      return file != null && file.getName().toLowerCase(Locale.ROOT).endsWith(".jfr");
    }

    @Override
    protected DataSourceView createView(Snapshot snapshot) {
      return new PoolsView(snapshot, () -> new RecordingTab(snapshot.getFile().toPath()));
    }
  }
}
