package dev.rsrc.visualvm.swing;

import java.awt.Component;
import java.awt.event.ComponentAdapter;
import java.awt.event.ComponentEvent;

/** Puts work off until a component has its size. */
public final class FirstLayout {
  private FirstLayout() {}

  public static void after(Component component, Runnable action) {
    component.addComponentListener(
        new ComponentAdapter() {
          @Override
          public void componentResized(ComponentEvent event) {
            if (component.getHeight() > 0) {
              component.removeComponentListener(this);
              component.validate();
              action.run();
            }
          }
        });
  }
}
