package dev.rsrc.visualvm.swing;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Rectangle;
import javax.swing.BorderFactory;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import javax.swing.text.DefaultCaret;

/** Plain text to read, scroll and copy. */
@SuppressWarnings("serial")
public final class TextPane extends JPanel {
  private final JTextArea area = new JTextArea();

  public TextPane(String name) {
    super(new BorderLayout());
    area.setName(name);
    area.getAccessibleContext().setAccessibleName(name);
    area.setEditable(false);
    area.setWrapStyleWord(true);
    area.setBackground(Widgets.background());
    area.setFont(new Font(Font.MONOSPACED, Font.PLAIN, area.getFont().getSize()));
    area.setBorder(BorderFactory.createEmptyBorder(6, 8, 6, 8));
    DefaultCaret caret = new DefaultCaret();
    caret.setUpdatePolicy(DefaultCaret.NEVER_UPDATE);
    area.setCaret(caret);
    add(Widgets.scrolling(area));
    setMinimumSize(new Dimension(1, 1));
    setPreferredSize(new Dimension(300, 80));
  }

  /** Shows sentences, wrapped to the width. */
  public void showProse(String text) {
    show(text, true);
  }

  /** Shows a stack or a table, line by line. */
  public void showLines(String text) {
    show(text, false);
  }

  // The same text again must not take the user's selection or position.
  private void show(String text, boolean wrap) {
    if (!text.equals(area.getText())) {
      area.setLineWrap(wrap);
      area.setText(text);
      area.setCaretPosition(0);
      area.scrollRectToVisible(new Rectangle());
    }
  }
}
