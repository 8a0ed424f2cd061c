/** rsrc's pools and their peers behind one interface, each set up to be at its fastest. */
@NullMarked
package dev.rsrc.benchmarks.contenders;

import org.jspecify.annotations.NullMarked;
