package dev.rsrc.internal.region;

import dev.rsrc.Attachment;
import dev.rsrc.internal.tracking.Pass;

/** What {@code attach} was given. Whoever takes it off its list runs it, or has detached it. */
final class Cleanup extends Entry implements Attachment {
  final String name;
  final AutoCloseable action;
  private final Tree tree;

  Cleanup(Tree tree, String name, AutoCloseable action) {
    this.tree = tree;
    this.name = name;
    this.action = action;
  }

  @Override
  public void detach() {
    Pass pass = tree.hold();
    try {
      unlink();
    } finally {
      tree.letGo(pass);
    }
  }
}
