package dev.rsrc.internal.tracking;

/**
 * The base of classes whose static methods the compiler calls instead of inlining. It is never
 * thrown. See "Keeping the handle off the heap" in docs/internals.md.
 *
 * <p>HotSpot takes the methods of a {@code Throwable} for cold, and inlines one only straight into
 * the method that it is compiling. So a call that passes through two of them always stays a call.
 * Only speed depends on that.
 */
@SuppressWarnings("serial")
public abstract class NeverInlined extends Throwable {
  protected NeverInlined() {}
}
