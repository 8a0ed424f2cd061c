/** Reaches a running JVM by its pid or a JMX URL, and says in one line why it could not. */
@NullMarked
package dev.rsrc.cli.connect;

import org.jspecify.annotations.NullMarked;
