/** The {@code report} command: the analysis of a recording as text, JSON or a page. */
@NullMarked
package dev.rsrc.cli.report;

import org.jspecify.annotations.NullMarked;
