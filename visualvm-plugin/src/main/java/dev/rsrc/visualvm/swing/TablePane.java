package dev.rsrc.visualvm.swing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rsrc.visualvm.text.Csv;
import dev.rsrc.visualvm.text.Formats;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.datatransfer.StringSelection;
import java.awt.datatransfer.Transferable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.SwingUtilities;
import javax.swing.TransferHandler;
import org.jspecify.annotations.Nullable;
import org.openide.util.RequestProcessor;

/** A table above a note on what it shows, and the buttons that copy and export it. */
@SuppressWarnings("serial")
public final class TablePane<R> extends JPanel {
  private final RowTable<R> table;
  private final JLabel note = Widgets.label("");

  public TablePane(RowTable<R> table) {
    super(new BorderLayout());
    this.table = table;
    // Swing's own handler also offers the cells as HTML, unescaped.
    table.setTransferHandler(new SelectedRow());
    JButton copy = Widgets.button("Copy", "Copies all rows, for a spreadsheet", this::copy);
    JButton export = Widgets.button("Export CSV...", "Saves all rows", this::export);
    copy.setName("Copy " + table.getName());
    export.setName("Export " + table.getName());
    note.setName(table.getName() + " note");
    note.setBorder(BorderFactory.createEmptyBorder(0, 6, 0, 0));
    JPanel footer = new JPanel(new BorderLayout());
    footer.setOpaque(false);
    footer.add(note, BorderLayout.CENTER);
    footer.add(Widgets.row(copy, export), BorderLayout.LINE_END);
    setOpaque(false);
    add(Widgets.scrolling(table), BorderLayout.CENTER);
    add(footer, BorderLayout.PAGE_END);
    // Else a long note would push the dividers about.
    note.setPreferredSize(new Dimension(1, 1));
    setMinimumSize(new Dimension(1, 1));
  }

  public void setNote(String text) {
    note.setText(Formats.line(text));
  }

  private void copy() {
    StringSelection text = new StringSelection(Csv.of(table.export(), '\t'));
    getToolkit().getSystemClipboard().setContents(text, null);
  }

  private void export() {
    // What the user saw, and not what has arrived by the time a file is chosen.
    List<List<Object>> rows = table.export();
    JFileChooser chooser = new JFileChooser();
    chooser.setDialogTitle("Export " + table.getName());
    chooser.setSelectedFile(new File(table.getName().toLowerCase(Locale.ROOT) + ".csv"));
    if (chooser.showSaveDialog(this) != JFileChooser.APPROVE_OPTION) {
      return;
    }
    File file = chooser.getSelectedFile();
    if (!file.exists() || Dialogs.confirm(this, "Export", "Replace " + file + "?")) {
      RequestProcessor.getDefault().execute(() -> write(file, rows));
    }
  }

  private void write(File file, List<List<Object>> rows) {
    try {
      // Unlike writeString, this does not fail on a name with half a surrogate pair.
      Files.write(file.toPath(), Csv.of(rows, ',').getBytes(UTF_8));
    } catch (IOException | RuntimeException e) {
      SwingUtilities.invokeLater(
          () -> Dialogs.refuse(this, "Export", "The file cannot be written: " + e));
    }
  }

  private final class SelectedRow extends TransferHandler {
    @Override
    public int getSourceActions(JComponent source) {
      return COPY;
    }

    @Override
    protected @Nullable Transferable createTransferable(JComponent source) {
      return table
          .selected()
          .map(row -> new StringSelection(Csv.of(List.of(table.export(row)), '\t')))
          .orElse(null);
    }
  }
}
