package dev.rsrc.visualvm.swing;

import java.awt.Component;
import java.awt.Dimension;
import java.awt.FlowLayout;
import javax.swing.JPanel;
import javax.swing.SwingUtilities;

/** A row that grows taller when it wraps. With a bare flow layout, what wraps is out of sight. */
@SuppressWarnings("serial")
final class WrappingRow extends JPanel {
  private static final int GAP = 3;

  private int wrappedHeight;

  WrappingRow() {
    super(new FlowLayout(FlowLayout.LEADING, GAP, GAP));
    setOpaque(false);
  }

  @Override
  public void doLayout() {
    super.doLayout();
    int bottom = 0;
    for (Component component : getComponents()) {
      bottom = Math.max(bottom, component.getY() + component.getHeight() + GAP);
    }
    if (bottom != wrappedHeight) {
      wrappedHeight = bottom;
      SwingUtilities.invokeLater(this::revalidate);
    }
  }

  @Override
  public Dimension getPreferredSize() {
    Dimension oneLine = super.getPreferredSize();
    return new Dimension(oneLine.width, Math.max(oneLine.height, wrappedHeight));
  }
}
