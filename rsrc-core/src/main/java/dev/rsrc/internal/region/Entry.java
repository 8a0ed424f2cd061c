package dev.rsrc.internal.region;

import org.jspecify.annotations.Nullable;

/** A child or a cleanup, on the list of what its region must end. Guarded by the tree's stripe. */
abstract class Entry {
  private @Nullable Lot list;
  private @Nullable Entry older;
  private @Nullable Entry newer;

  final void appendTo(Lot lot) {
    list = lot;
    Entry newest = lot.newestEntry;
    older = newest;
    if (newest != null) {
      newest.newer = this;
    }
    lot.newestEntry = this;
  }

  /** Does nothing if it is on no list. */
  final void unlink() {
    Lot lot = list;
    if (lot == null) {
      return;
    }
    if (older != null) {
      older.newer = newer;
    }
    if (newer != null) {
      newer.older = older;
    } else {
      lot.newestEntry = older;
    }
    list = null;
    older = null;
    newer = null;
  }
}
