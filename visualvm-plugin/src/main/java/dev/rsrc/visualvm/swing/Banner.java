package dev.rsrc.visualvm.swing;

import javax.swing.BorderFactory;
import javax.swing.JTextArea;

/** A sentence or two across the tab, which take no room while there is nothing to say. */
@SuppressWarnings("serial")
public final class Banner extends JTextArea {
  public Banner() {
    setName("Banner");
    setEditable(false);
    setLineWrap(true);
    setWrapStyleWord(true);
    setFont(Widgets.label("").getFont());
    setBorder(BorderFactory.createEmptyBorder(6, 8, 6, 8));
    setVisible(false);
  }

  public void say(Tone tone, String text) {
    setBackground(tone.mix(Widgets.background(), 0.18));
    if (!text.equals(getText())) {
      setText(text);
    }
    setVisible(true);
  }

  public void clear() {
    setVisible(false);
  }
}
