/** What the tests of several modules share. */
@NullMarked
package dev.rsrc.testing;

import org.jspecify.annotations.NullMarked;
