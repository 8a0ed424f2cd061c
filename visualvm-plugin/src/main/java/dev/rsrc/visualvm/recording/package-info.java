/** The tab of a flight recording. */
@NullMarked
package dev.rsrc.visualvm.recording;

import org.jspecify.annotations.NullMarked;
