package dev.rsrc.internal.tracking;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The memory fence that the owner of a biased stripe leaves out, run on its behalf by the thread
 * that wants the stripe.
 *
 * <p>To read another thread's stack, HotSpot stops it between two of its instructions with a full
 * fence on both sides. That is a property of the JVM and not of the language, so on any other JVM,
 * and under {@code -Drsrc.bias=false}, no stripe is ever biased.
 */
final class Handshake {
  /** The process earns one handshake in this time, and saves up a second's worth. */
  private static final long PRICE_NANOS = 20_000_000;

  private static final long SAVINGS_NANOS = 1_000_000_000;
  private static final boolean SUPPORTED = isSupported();
  private static final AtomicLong PAID_UNTIL = new AtomicLong(System.nanoTime());

  private static final ClassValue<Boolean> USES_THE_JVMS_STACK_TRACE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            return type.getMethod("getStackTrace").getDeclaringClass() == Thread.class;
          } catch (NoSuchMethodException | LinkageError e) {
            return false;
          }
        }
      };

  private Handshake() {}

  /** Whether a bias towards this thread could be revoked, and the process can afford that. */
  @SuppressWarnings("removal")
  static boolean canRevoke(Thread owner) {
    return SUPPORTED
        && PAID_UNTIL.get() - System.nanoTime() < SAVINGS_NANOS
        && (Runtime.version().feature() >= 24 || System.getSecurityManager() == null)
        && USES_THE_JVMS_STACK_TRACE.get(owner.getClass());
  }

  /** Afterwards each side sees what the other wrote before. */
  @SuppressWarnings("ReturnValueIgnored")
  static void with(Thread owner) {
    long now = System.nanoTime();
    PAID_UNTIL.updateAndGet(paid -> (paid - now > 0 ? paid : now) + PRICE_NANOS);
    owner.getStackTrace();
  }

  private static boolean isSupported() {
    try {
      String vm = System.getProperty("java.vm.name", "");
      return (vm.startsWith("OpenJDK") || vm.contains("HotSpot"))
          && !"false".equalsIgnoreCase(System.getProperty("rsrc.bias"));
    } catch (SecurityException e) {
      return false;
    }
  }
}
