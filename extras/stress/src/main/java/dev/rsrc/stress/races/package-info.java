/** Races between two threads on one pool, run by jcstress. */
@NullMarked
package dev.rsrc.stress.races;

import org.jspecify.annotations.NullMarked;
