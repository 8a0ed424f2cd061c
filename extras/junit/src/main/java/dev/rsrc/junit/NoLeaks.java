package dev.rsrc.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.api.parallel.Resources;

/**
 * Fails a test that leaves resources live in any pool, and lists them by name with the stacks that
 * allocated them. It covers what any thread allocates from before the {@code @BeforeEach} methods
 * until after the {@code @AfterEach} methods.
 *
 * <p>On a class it covers each test, those of subclasses and nested classes too. The annotation
 * nearest to a test gives the settings.
 *
 * <p>Pools are shared by the whole JVM, so under parallel execution a class with this annotation on
 * it or on a method runs alone, one test at a time, as with {@code @Isolated}.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(NoLeaksExtension.class)
@ResourceLock(Resources.GLOBAL)
public @interface NoLeaks {
  /** The exact names of resources that may outlive the test, such as the entries of a cache. */
  String[] except() default {};

  /**
   * How long to wait for other threads to free what is still live at the end. A test that leaves
   * nothing does not wait. It must not be negative.
   */
  long graceMillis() default NoLeaksExtension.DEFAULT_GRACE_MILLIS;
}
