package dev.rsrc.visualvm.live;

import dev.rsrc.visualvm.jmx.Listing;
import dev.rsrc.visualvm.text.Formats;

/** The line below a listing. */
final class Notes {
  static final String READING = "Reading...";

  private Notes() {}

  /** How many rows there are and how many were left out, or why there are none. */
  static String of(Listing<?> listing, String noun, String whichAreShown) {
    if (listing.refusal != null) {
      return "Refused: " + listing.refusal;
    }
    return listing.omitted == 0
        ? Formats.count(listing.rows.size(), noun)
        : String.format(
            "The %s %s; %s left out",
            Formats.count(listing.rows.size()), whichAreShown, Formats.count(listing.omitted));
  }
}
