/** The commands that show and tune the pools of a running JVM, through their MBeans. */
@NullMarked
package dev.rsrc.cli.live;

import org.jspecify.annotations.NullMarked;
