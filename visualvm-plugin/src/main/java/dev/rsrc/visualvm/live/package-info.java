/** The tab of a running application. */
@NullMarked
package dev.rsrc.visualvm.live;

import org.jspecify.annotations.NullMarked;
