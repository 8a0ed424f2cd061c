/** Blocks that are fresh from the JVM each time. */
@NullMarked
package dev.rsrc.internal.dynamic;

import org.jspecify.annotations.NullMarked;
