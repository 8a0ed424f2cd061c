/**
 * The MBeans. They are dynamic ones over open types, so no interface has to be exported and no
 * client needs a class of rsrc.
 */
@NullMarked
package dev.rsrc.jmx.internal;

import org.jspecify.annotations.NullMarked;
