package dev.rsrc.stress.races;

import java.util.concurrent.ThreadLocalRandom;

/** The state of a pool's stripes when a round begins. */
enum Layout {
  ONE_STRIPE,
  MANY_STRIPES,
  /** The first thread to enter gets a bias, which the other must revoke. */
  BIASED;

  /** Picks one. A revocation costs as much as many other rounds, so it comes up less often. */
  static Layout any() {
    int draw = ThreadLocalRandom.current().nextInt(16);
    return draw == 0 ? BIASED : draw < 8 ? ONE_STRIPE : MANY_STRIPES;
  }
}
