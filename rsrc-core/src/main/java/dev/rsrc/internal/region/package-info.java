/** Blocks and cleanups that end together. */
@NullMarked
package dev.rsrc.internal.region;

import org.jspecify.annotations.NullMarked;
