/** Blocks of one size, kept on free lists. */
@NullMarked
package dev.rsrc.internal.fixed;

import org.jspecify.annotations.NullMarked;
