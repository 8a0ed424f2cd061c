/** Fails a test that leaks. See {@link dev.rsrc.junit.NoLeaks}. */
@NullMarked
package dev.rsrc.junit;

import org.jspecify.annotations.NullMarked;
