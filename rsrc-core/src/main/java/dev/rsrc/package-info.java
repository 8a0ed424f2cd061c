/**
 * Buffer and object pools that always know who holds what. Start at {@link dev.rsrc.Pools}.
 *
 * <p>The interfaces here are implemented by rsrc alone and may gain methods; only {@link
 * dev.rsrc.OutOfMemoryHandler} is for you to implement. A null argument that is not marked nullable
 * is a {@link java.lang.NullPointerException}.
 */
@NullMarked
package dev.rsrc;

import org.jspecify.annotations.NullMarked;
