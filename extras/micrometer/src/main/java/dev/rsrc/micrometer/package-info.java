/** Meters for every pool. See {@link dev.rsrc.micrometer.RsrcMetrics}. */
@NullMarked
package dev.rsrc.micrometer;

import org.jspecify.annotations.NullMarked;
