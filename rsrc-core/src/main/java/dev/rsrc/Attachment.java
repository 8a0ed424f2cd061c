package dev.rsrc;

/** A cleanup that waits for its {@link Region} to end. */
public interface Attachment {
  /** Withdraws the cleanup without running it. Does nothing if it has run or been withdrawn. */
  void detach();
}
