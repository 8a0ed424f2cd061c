package dev.rsrc.visualvm.live;

import dev.rsrc.visualvm.jmx.HolderFigures;
import dev.rsrc.visualvm.jmx.Listing;
import dev.rsrc.visualvm.jmx.PoolKey;
import dev.rsrc.visualvm.model.Baseline;
import dev.rsrc.visualvm.model.HolderGrowth;
import dev.rsrc.visualvm.swing.Column;
import dev.rsrc.visualvm.swing.RowTable;
import dev.rsrc.visualvm.swing.TablePane;
import dev.rsrc.visualvm.swing.Widgets;
import dev.rsrc.visualvm.text.Formats;
import java.awt.BorderLayout;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JLabel;
import org.jspecify.annotations.Nullable;

/** Who holds the selected pool's resources, and how that has changed since a baseline. */
final class HoldersPane {
  private final RowTable<HolderGrowth> table =
      new RowTable<>("Holders", columns(), row -> row.holder.name);
  private final TablePane<HolderGrowth> pane = new TablePane<>(table);
  private final JLabel since = Widgets.label("");
  private final JButton setBaseline =
      Widgets.button("Set Baseline", "Counts growth from what is shown now", this::setBaseline);
  private final Map<PoolKey, Baseline> baselines = new HashMap<>();
  private @Nullable PoolKey pool;
  private @Nullable Listing<HolderFigures> latest;

  HoldersPane(Consumer<String> holderChosen) {
    pane.add(Widgets.row(setBaseline, since), BorderLayout.PAGE_START);
    table.onSelection(
        () -> holderChosen.accept(table.selected().map(row -> row.holder.name).orElse("")));
    setBaseline.setEnabled(false);
  }

  JComponent component() {
    return pane;
  }

  /** The pool whose holders are needed; null while nobody can see them. */
  @Nullable PoolKey wanted() {
    return pane.isShowing() ? pool : null;
  }

  void switchTo(@Nullable PoolKey newPool) {
    pool = newPool;
    latest = null;
    table.setRows(List.of());
    pane.setNote(newPool == null ? "" : Notes.READING);
    since.setText("");
    setBaseline.setEnabled(false);
  }

  void forgetAllBut(Set<PoolKey> openPools) {
    baselines.keySet().retainAll(openPools);
  }

  void show(PoolKey of, Listing<HolderFigures> holders) {
    if (!of.equals(pool)) {
      return;
    }
    pane.setNote(Notes.of(holders, "holder", "largest"));
    setBaseline.setEnabled(holders.refusal == null);
    if (holders.refusal != null) {
      table.setRows(List.of());
      return;
    }
    latest = holders;
    Baseline baseline = baselines.computeIfAbsent(of, key -> new Baseline(Instant.now(), holders));
    since.setText("Growth is counted from " + Formats.time(baseline.taken));
    table.setRows(baseline.compare(holders));
  }

  private void setBaseline() {
    if (pool != null && latest != null) {
      baselines.remove(pool);
      show(pool, latest);
    }
  }

  private static List<Column<HolderGrowth>> columns() {
    return List.of(
        Column.text("Name", "Select one to list its resources", 200, row -> row.holder.name),
        Column.count("Count", "Live resources of this name", row -> row.holder.count),
        Column.bytes("Bytes", "The sum of their sizes", row -> row.holder.bytes),
        Column.millis(
            "Oldest",
            "The age of the oldest",
            row -> row.holder.count == 0 ? null : row.holder.ageMillis),
        Column.number(
            "Growth", "How many more than at the baseline", row -> row.growth, Formats::change));
  }
}
