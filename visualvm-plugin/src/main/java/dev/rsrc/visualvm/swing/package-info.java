/** The Swing parts that both tabs are made of. All of it belongs to the event thread. */
@NullMarked
package dev.rsrc.visualvm.swing;

import org.jspecify.annotations.NullMarked;
