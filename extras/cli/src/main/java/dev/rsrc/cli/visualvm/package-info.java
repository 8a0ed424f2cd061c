/** {@code rsrc visualvm}: starts VisualVM with the plugin, and leaves nothing behind. */
@NullMarked
package dev.rsrc.cli.visualvm;

import org.jspecify.annotations.NullMarked;
