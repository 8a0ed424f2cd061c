/** Blocks of any size, cut from chunks by two-level segregated fit. */
@NullMarked
package dev.rsrc.internal.variable;

import org.jspecify.annotations.NullMarked;
