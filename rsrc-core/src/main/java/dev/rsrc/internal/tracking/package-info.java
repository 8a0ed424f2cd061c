/** What every kind of pool shares: who holds what, locks, limits, waiting, helpers and misuse. */
@NullMarked
package dev.rsrc.internal.tracking;

import org.jspecify.annotations.NullMarked;
