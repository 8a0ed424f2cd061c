/** Netty's buffers from rsrc's pools. See {@link dev.rsrc.netty.RsrcByteBufAllocator}. */
@NullMarked
package dev.rsrc.netty;

import org.jspecify.annotations.NullMarked;
