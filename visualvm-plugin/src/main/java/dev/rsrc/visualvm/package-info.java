/** Where the "Resource Pools" tab plugs into VisualVM. */
@NullMarked
package dev.rsrc.visualvm;

import org.jspecify.annotations.NullMarked;
