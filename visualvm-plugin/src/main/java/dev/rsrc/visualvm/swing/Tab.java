package dev.rsrc.visualvm.swing;

import org.graalvm.visualvm.core.ui.components.DataViewComponent;

/** The content of a "Resource Pools" tab. */
public interface Tab {
  DataViewComponent component();

  /** Stops its background work, without waiting for it. */
  void close();
}
