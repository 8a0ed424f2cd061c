package dev.rsrc.visualvm.jmx;

import java.util.List;

/** Is told what a {@link Poller} has read, on the executor that the poller was given. */
public interface PoolListener {
  /** All open pools, at a time in milliseconds since the epoch that never goes back. */
  void poolsRead(long millis, List<PoolFigures> pools);

  /** The pools could not be read. Polling goes on. */
  void poolsUnavailable(Outage outage, String explanation);

  /** The holders of a pool, which may no longer be the one that is watched. */
  void holdersRead(PoolKey pool, Listing<HolderFigures> holders);

  /** The answer to a query, which may no longer be the one that is watched. */
  void resourcesRead(ResourceQuery query, Listing<LiveResource> resources);
}
