package dev.rsrc.visualvm.live;

import dev.rsrc.visualvm.jmx.HolderFigures;
import dev.rsrc.visualvm.jmx.Listing;
import dev.rsrc.visualvm.jmx.LiveResource;
import dev.rsrc.visualvm.jmx.Outage;
import dev.rsrc.visualvm.jmx.Poller;
import dev.rsrc.visualvm.jmx.PoolFigures;
import dev.rsrc.visualvm.jmx.PoolKey;
import dev.rsrc.visualvm.jmx.PoolListener;
import dev.rsrc.visualvm.jmx.ResourceQuery;
import dev.rsrc.visualvm.jmx.Target;
import dev.rsrc.visualvm.model.OpenPools;
import dev.rsrc.visualvm.model.PoolHistory;
import dev.rsrc.visualvm.model.Sample;
import dev.rsrc.visualvm.swing.Banner;
import dev.rsrc.visualvm.swing.RowTable;
import dev.rsrc.visualvm.swing.Tab;
import dev.rsrc.visualvm.swing.TabLayout;
import dev.rsrc.visualvm.swing.TablePane;
import dev.rsrc.visualvm.swing.Tone;
import dev.rsrc.visualvm.swing.UseChart;
import dev.rsrc.visualvm.swing.Widgets;
import dev.rsrc.visualvm.text.Formats;
import java.awt.BorderLayout;
import java.awt.event.HierarchyEvent;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JToggleButton;
import javax.swing.SwingUtilities;
import javax.swing.Timer;
import org.graalvm.visualvm.core.ui.components.DataViewComponent;
import org.jspecify.annotations.Nullable;

/** The pools of a running application. It belongs to the event thread, and makes no JMX call. */
public final class LiveTab implements Tab, PoolListener {
  private static final int PATIENCE_MILLIS = 10_000;
  private static final String NO_POOLS =
      "This application has no open pools yet. They appear here as soon as it builds one, provided"
          + " that rsrc-jmx is on its class path or module path and -Drsrc.jmx is not false.";

  private final OpenPools pools = new OpenPools();
  private final RowTable<PoolHistory> table = PoolColumns.newTable();
  private final TablePane<PoolHistory> poolsPane = new TablePane<>(table);
  private final Banner banner = new Banner();
  private final JToggleButton pause = new JToggleButton("Pause");
  private final UseChart chart = new UseChart();
  private final ResourcesPane resources = new ResourcesPane(this::watch);
  private final HoldersPane holders = new HoldersPane(resources::filterByHolder);
  private final Timer silence = new Timer(PATIENCE_MILLIS, event -> reportSilence());
  private final Poller poller;
  private final PoolActions actions;
  private final DataViewComponent component;
  private @Nullable PoolKey shownPool;
  private boolean reachable;
  private String lastOutcome = "";

  /** Builds the tab and starts polling. */
  public LiveTab(Target target) {
    poller = new Poller(target, this, SwingUtilities::invokeLater);
    actions = new PoolActions(poller, resources, this::reportOutcome);
    Widgets.button(pause, "Stops refreshing, until it is pressed again", this::pauseToggled);
    JPanel top = new JPanel(new BorderLayout());
    top.setOpaque(false);
    top.add(actions.component(), BorderLayout.CENTER);
    top.add(Widgets.row(pause), BorderLayout.LINE_END);
    top.add(banner, BorderLayout.PAGE_END);
    poolsPane.add(top, BorderLayout.PAGE_START);
    component =
        new TabLayout(poolsPane)
            .with(DataViewComponent.TOP_LEFT, "Chart", chart)
            .with(DataViewComponent.TOP_RIGHT, "Holders", holders.component())
            .with(DataViewComponent.BOTTOM_LEFT, "Resources", resources.component())
            .with(DataViewComponent.BOTTOM_RIGHT, "Details", resources.details())
            .component();
    table.onSelection(this::showSelection);
    resources.onSelection(this::enableActions);
    watchWhileShowing(holders.component());
    watchWhileShowing(resources.component());
    banner.say(Tone.PLAIN, "Connecting...");
    silence.setRepeats(false);
    silence.start();
    poller.start();
  }

  @Override
  public DataViewComponent component() {
    return component;
  }

  @Override
  public void close() {
    poller.close();
    silence.stop();
  }

  @Override
  public void poolsRead(long millis, List<PoolFigures> read) {
    silence.restart();
    reachable = true;
    pools.update(millis, read);
    holders.forgetAllBut(pools.keys());
    table.setRows(pools.all());
    if (table.selected().isEmpty()) {
      pools.mostUrgent().ifPresent(table::reveal);
    }
    if (read.isEmpty()) {
      banner.say(Tone.PLAIN, NO_POOLS);
    } else {
      banner.clear();
    }
    showNote();
    showSelection();
  }

  @Override
  public void poolsUnavailable(Outage outage, String explanation) {
    silence.restart();
    reachable = false;
    banner.say(Tone.WARNING, explanation);
    enableActions();
  }

  @Override
  public void holdersRead(PoolKey pool, Listing<HolderFigures> listing) {
    holders.show(pool, listing);
  }

  @Override
  public void resourcesRead(ResourceQuery query, Listing<LiveResource> listing) {
    resources.show(query, listing);
    enableActions();
  }

  private void showSelection() {
    Optional<PoolHistory> selected = table.selected();
    PoolKey key = selected.map(pool -> pool.figures().key).orElse(null);
    if (!Objects.equals(key, shownPool)) {
      shownPool = key;
      chart.clear();
      holders.switchTo(key);
      resources.switchTo(key);
      watch();
      poller.refetch();
    }
    selected.ifPresent(
        pool -> {
          resources.setStackSampling(pool.figures().stackSampling);
          for (Sample sample : pool.samples()) {
            chart.addPoint(sample.millis, sample.active, sample.free, sample.max);
          }
        });
    enableActions();
  }

  private void enableActions() {
    actions.actOn(reachable ? table.selected().map(PoolHistory::figures).orElse(null) : null);
  }

  private void watchWhileShowing(JComponent listing) {
    listing.addHierarchyListener(
        event -> {
          if ((event.getChangeFlags() & HierarchyEvent.SHOWING_CHANGED) != 0) {
            watch();
          }
        });
  }

  private void watch() {
    poller.watch(holders.wanted(), resources.wanted());
  }

  private void pauseToggled() {
    poller.setPaused(pause.isSelected());
    silence.restart();
    showNote();
  }

  private void reportOutcome(String outcome) {
    lastOutcome = "  " + Formats.time(Instant.now()) + "  " + outcome;
    showNote();
  }

  private void showNote() {
    StringBuilder note = new StringBuilder(Formats.count(table.getRowCount(), "pool"));
    // Sampling costs the application until someone stops it, so it must not be forgotten.
    long sampling = pools.all().stream().filter(pool -> pool.figures().stackSampling > 0).count();
    if (sampling > 0) {
      note.append(", ").append(Formats.count(sampling)).append(" sampling stacks");
    }
    poolsPane.setNote(note + (pause.isSelected() ? ", paused." : ".") + lastOutcome);
  }

  private void reportSilence() {
    if (!pause.isSelected()) {
      banner.say(
          Tone.WARNING, "The application is not answering. It may be suspended or very busy.");
    }
  }
}
