/** Reads and changes an application's pools over JMX, on a thread of its own. Knows no Swing. */
@NullMarked
package dev.rsrc.visualvm.jmx;

import org.jspecify.annotations.NullMarked;
