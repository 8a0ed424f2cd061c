package dev.rsrc.junit;

import dev.rsrc.junit.Watch.Leak;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * The extension behind {@link NoLeaks}. With {@code junit.jupiter.extensions.autodetection.enabled}
 * JUnit finds it by itself, and checks every test.
 *
 * <p>Under parallel execution the tests that it checks take turns. Unlike the annotation it cannot
 * hold other code back, so what that code allocates meanwhile counts against the running test.
 */
public final class NoLeaksExtension implements BeforeEachCallback, AfterEachCallback {
  static final long DEFAULT_GRACE_MILLIS = 500;

  // Reentrant, because a test may launch tests. JUnit calls both callbacks on one thread.
  private static final ReentrantLock TURN = new ReentrantLock();

  private record Check(Watch watch, long graceMillis) {}

  /** Creates one. It has no state of its own. */
  public NoLeaksExtension() {}

  @Override
  public void beforeEach(ExtensionContext context) throws InterruptedException {
    Optional<NoLeaks> settings = nearestSettings(context);
    long graceMillis = settings.map(NoLeaks::graceMillis).orElse(DEFAULT_GRACE_MILLIS);
    if (graceMillis < 0) {
      throw new ExtensionConfigurationException(
          "graceMillis of @NoLeaks must not be negative, but is " + graceMillis);
    }
    Set<String> except = settings.map(s -> Set.copyOf(List.of(s.except()))).orElse(Set.of());
    Check check = new Check(new Watch(except), graceMillis);
    TURN.lockInterruptibly();
    store(context).put(Check.class, check);
    check.watch().start();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Check check = store(context).remove(Check.class, Check.class);
    if (check == null) {
      return; // A callback failed before the check began.
    }
    try (Watch watch = check.watch()) {
      List<Leak> leaks = leaksAfterGrace(watch, check.graceMillis());
      if (!leaks.isEmpty()) {
        throw LeakReport.failure(leaks);
      }
    } finally {
      TURN.unlock();
    }
  }

  private static List<Leak> leaksAfterGrace(Watch watch, long graceMillis) {
    long start = System.nanoTime();
    List<Leak> leaks = watch.leaks();
    while (!leaks.isEmpty()
        && System.nanoTime() - start < TimeUnit.MILLISECONDS.toNanos(graceMillis)) {
      try {
        Thread.sleep(10); // No signal tells of a free.
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        break;
      }
      leaks = watch.leaks();
    }
    return leaks;
  }

  private static Optional<NoLeaks> nearestSettings(ExtensionContext context) {
    return AnnotationSupport.findAnnotation(context.getElement(), NoLeaks.class)
        .or(() -> context.getParent().flatMap(NoLeaksExtension::nearestSettings));
  }

  private ExtensionContext.Store store(ExtensionContext context) {
    // By instance, so that registering it twice does no harm.
    return context.getStore(Namespace.create(this));
  }
}
