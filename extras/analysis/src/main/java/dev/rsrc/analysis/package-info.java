/**
 * Tells from a flight recording who leaked, who ran out and what the limits should be. Start at
 * {@code Analysis}.
 *
 * <p>Names, messages and frames in a report are the application's own text, unescaped: whoever
 * shows them must keep them from being taken for markup.
 */
@NullMarked
package dev.rsrc.analysis;

import org.jspecify.annotations.NullMarked;
