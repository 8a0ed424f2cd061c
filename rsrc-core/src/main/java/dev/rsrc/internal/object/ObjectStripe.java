package dev.rsrc.internal.object;

import dev.rsrc.internal.tracking.CachingStripe;
import dev.rsrc.internal.tracking.Clock;
import dev.rsrc.internal.tracking.Tracker;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Adds to each record its object, and to a cached one the time since which it is idle. */
final class ObjectStripe extends CachingStripe {
  private final boolean notesIdleTime;
  private @Nullable Object[] objects = new Object[FIRST_SLOT];

  ObjectStripe(Tracker<?> tracker, boolean notesIdleTime) {
    super(tracker);
    this.notesIdleTime = notesIdleTime;
  }

  Object objectAt(int slot) {
    return Objects.requireNonNull(objects[slot]);
  }

  void put(int slot, Object object) {
    objects[slot] = object;
  }

  Object remove(int slot) {
    Object object = objectAt(slot);
    objects[slot] = null;
    return object;
  }

  int idleSince(int slot) {
    return (int) noteAt(slot);
  }

  @Override
  protected void keepLocal(int slot) {
    if (notesIdleTime) {
      setNote(slot, Clock.now());
    }
    super.keepLocal(slot);
  }

  @Override
  protected void resizeEngineArrays(int capacity) {
    objects = published(Arrays.copyOf(objects, capacity));
  }

  @Override
  protected void moveIn(int slot, CachingStripe from, int fromSlot) {
    put(slot, ((ObjectStripe) from).remove(fromSlot));
    setNote(slot, from.noteAt(fromSlot));
  }
}
