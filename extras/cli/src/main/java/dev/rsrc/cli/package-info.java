/** The entry point of the command line, and how a command fails. One package below for each job. */
@NullMarked
package dev.rsrc.cli;

import org.jspecify.annotations.NullMarked;
