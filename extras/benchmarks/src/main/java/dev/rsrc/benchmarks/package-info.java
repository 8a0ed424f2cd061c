/** Runs the workloads, and prints how the pools compare. */
@NullMarked
package dev.rsrc.benchmarks;

import org.jspecify.annotations.NullMarked;
