/** Where bytes come from and go back to, and what guards them meanwhile. */
@NullMarked
package dev.rsrc.internal.memory;

import org.jspecify.annotations.NullMarked;
