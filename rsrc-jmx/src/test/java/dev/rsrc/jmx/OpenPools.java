package dev.rsrc.jmx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Pool;
import dev.rsrc.Pools;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Closes the pools that a test left open, and checks that their MBeans go with them. */
final class OpenPools implements AfterEachCallback {
  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    for (Pool<?> pool : Pools.all()) {
      pool.onMisuse(leak -> {});
      pool.close();
    }
    assertThat(Bean.allOfRsrc()).isEmpty();
  }
}
