package dev.rsrc.internal.region;

import dev.rsrc.internal.memory.Chunk;
import org.jspecify.annotations.Nullable;

/** The records and chunks that a region had when its last cleanup was done. */
record Remains(Lot lot, int newestRecord, @Nullable Chunk chunks, boolean closes) {}
