package dev.rsrc.visualvm.swing;

import java.awt.Color;
import java.awt.Component;
import java.awt.Font;
import java.awt.Insets;
import java.util.Objects;
import javax.swing.AbstractButton;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.UIManager;

/** Small components in the tab's style. None of them takes its text for HTML. */
public final class Widgets {
  private Widgets() {}

  /** Keeps Swing from rendering a text that starts with {@code <html>}. */
  static <C extends JComponent> C plain(C component) {
    component.putClientProperty("html.disable", true);
    return component;
  }

  public static JLabel label(String text) {
    JLabel label = plain(new JLabel());
    label.setFont(label.getFont().deriveFont(Font.PLAIN));
    label.setText(text);
    return label;
  }

  public static JButton button(String text, String help, Runnable action) {
    return button(new JButton(text), help, action);
  }

  public static <B extends AbstractButton> B button(B button, String help, Runnable action) {
    button.setToolTipText(help);
    button.setFont(button.getFont().deriveFont(Font.PLAIN));
    button.setMargin(new Insets(1, 6, 1, 6));
    button.setOpaque(false);
    button.addActionListener(event -> action.run());
    return button;
  }

  public static JPanel row(Component... components) {
    JPanel row = new WrappingRow();
    for (Component component : components) {
      row.add(component);
    }
    return row;
  }

  static JScrollPane scrolling(JComponent content) {
    JScrollPane pane = new JScrollPane(content);
    pane.setBorder(BorderFactory.createEmptyBorder());
    pane.getViewport().setBackground(background());
    return pane;
  }

  static Color background() {
    return new Color(
        Objects.requireNonNullElse(UIManager.getColor("Table.background"), Color.WHITE).getRGB());
  }
}
