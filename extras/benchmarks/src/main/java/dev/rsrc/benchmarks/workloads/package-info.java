/** What is timed. Each JVM runs one contender, so calls through its interface are inlined. */
@NullMarked
package dev.rsrc.benchmarks.workloads;

import org.jspecify.annotations.NullMarked;
