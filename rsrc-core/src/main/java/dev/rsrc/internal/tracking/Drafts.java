package dev.rsrc.internal.tracking;

import java.lang.invoke.VarHandle;

/**
 * Live records that have not been given their id yet: the first word links each to the one before.
 * They have the stripe's newest ids, so one comparison tells that a handle is among them, and one
 * store ends them all. The counts include them. A scan does not see them until they are filed.
 */
abstract class Drafts extends Ledger {
  private static final long NO_DRAFTS = Long.MAX_VALUE;

  private long firstDraftId = NO_DRAFTS;

  Drafts(boolean biasAtOnce) {
    super(biasAtOnce);
  }

  /** From here to {@link #endDrafts}, every new record must be a draft. */
  protected final void beginDrafts() {
    firstDraftId = nextId();
  }

  /** Makes a spare record a draft under {@link #nextId}, and returns its slot. */
  protected final int draft(String name, int size, int older) {
    int slot = takeSpareRecord();
    describe(slot, name, size, Clock.now());
    link(slot, older);
    count(size);
    newId();
    return slot;
  }

  /** Follows the filing or recycling of them all. Returns how many there were. */
  protected final long endDrafts() {
    long count = nextId() - firstDraftId;
    VarHandle.storeStoreFence();
    firstDraftId = NO_DRAFTS;
    VarHandle.storeStoreFence();
    return count;
  }

  final boolean isDraft(long id) {
    return id >= firstDraftId;
  }

  final boolean hasDrafts() {
    return firstDraftId != NO_DRAFTS;
  }
}
