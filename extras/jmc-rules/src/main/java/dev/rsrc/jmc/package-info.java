/**
 * Rules for Mission Control's automated analysis, which its rule registry finds as services. They
 * only word what {@code dev.rsrc.analysis} concludes.
 */
@NullMarked
package dev.rsrc.jmc;

import org.jspecify.annotations.NullMarked;
