/** Pooled Java objects. */
@NullMarked
package dev.rsrc.internal.object;

import org.jspecify.annotations.NullMarked;
