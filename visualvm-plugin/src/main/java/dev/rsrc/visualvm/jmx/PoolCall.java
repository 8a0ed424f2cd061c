package dev.rsrc.visualvm.jmx;

import java.io.IOException;
import javax.management.JMException;

/** Something to ask of a pool, on the polling thread. */
@FunctionalInterface
public interface PoolCall<T> {
  T on(RemotePool pool) throws IOException, JMException;
}
