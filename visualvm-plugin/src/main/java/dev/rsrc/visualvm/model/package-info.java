/** What the tab works out from successive readings. Knows no Swing. */
@NullMarked
package dev.rsrc.visualvm.model;

import org.jspecify.annotations.NullMarked;
