/** Everything that is put into words: listings, dumps and the messages of errors. */
@NullMarked
package dev.rsrc.internal.report;

import org.jspecify.annotations.NullMarked;
