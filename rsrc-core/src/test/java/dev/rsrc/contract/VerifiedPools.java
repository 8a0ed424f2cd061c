package dev.rsrc.contract;

import dev.rsrc.MisuseException.Kind;
import dev.rsrc.Pool;
import dev.rsrc.Pools;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** After each test, verifies and then closes every pool that the test left open. */
public final class VerifiedPools implements BeforeEachCallback, AfterEachCallback {
  private List<Pool<?>> older = List.of();

  @Override
  public void beforeEach(ExtensionContext context) {
    older = Pools.all();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    List<Pool<?>> opened = new ArrayList<>(Pools.all());
    opened.removeAll(older);
    // Newest first, so that a pool closes before the one that it draws from.
    Collections.reverse(opened);
    try {
      for (Pool<?> pool : opened) {
        pool.onMisuse(null);
        pool.verify();
      }
    } finally {
      opened.forEach(VerifiedPools::closeDespiteLeaks);
    }
    opened.forEach(Pool::verify);
  }

  /** Closes a pool in which resources may still be live. */
  public static void closeDespiteLeaks(Pool<?> pool) {
    pool.onFree(null);
    pool.onMisuse(
        misuse -> {
          if (misuse.kind() != Kind.LEAK) {
            throw misuse;
          }
        });
    pool.close();
  }
}
