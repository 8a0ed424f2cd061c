/**
 * How rsrc's own modules watch and tune pools. It is no API: those modules are released together
 * with rsrc-core, and must have its version.
 */
@NullMarked
package dev.rsrc.internal.observe;

import org.jspecify.annotations.NullMarked;
