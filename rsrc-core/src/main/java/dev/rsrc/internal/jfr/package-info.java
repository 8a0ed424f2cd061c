/**
 * The Flight Recorder events. Only {@link dev.rsrc.internal.jfr.Flight} may be used without
 * jdk.jfr.
 */
@NullMarked
package dev.rsrc.internal.jfr;

import org.jspecify.annotations.NullMarked;
