package dev.rsrc.visualvm.jmx;

/** Why the pools cannot be read. */
public enum Outage {
  NO_JMX(
      "VisualVM has no JMX connection to this application, so its pools cannot be read. "
          + "Run VisualVM as the same user, or use File > Add JMX Connection."),
  LOST("The JMX connection is lost. These are the last figures that were read."),
  ENDED("The application has ended. These are the last figures that were read."),
  UNREADABLE("The pools cannot be read:");

  /** What to tell the user. */
  public final String explanation;

  Outage(String explanation) {
    this.explanation = explanation;
  }
}
