/** A long mixed load that judges its own footprint. */
@NullMarked
package dev.rsrc.stress.soak;

import org.jspecify.annotations.NullMarked;
