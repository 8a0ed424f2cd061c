/** Text that users type, read and export. Knows no Swing. */
@NullMarked
package dev.rsrc.visualvm.text;

import org.jspecify.annotations.NullMarked;
