/** A small service with a planted leak. Start reading at {@link dev.rsrc.cli.demo.Archiver}. */
@NullMarked
package dev.rsrc.cli.demo;

import org.jspecify.annotations.NullMarked;
