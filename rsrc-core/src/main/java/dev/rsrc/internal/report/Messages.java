package dev.rsrc.internal.report;

import static dev.rsrc.internal.report.Text.quote;

import dev.rsrc.Holder;
import dev.rsrc.MisuseException;
import dev.rsrc.Pool;
import dev.rsrc.PoolExhaustedException.Reason;
import java.util.List;
import java.util.StringJoiner;

/** The errors of pools. Each says what happened, to what, and what to do. */
public final class Messages {
  private static final int HOLDERS_IN_A_LEAK = 20;

  /**
   * A request that got nothing.
   *
   * @param setting for a limit, {@code max}, {@code maxBytes} or {@code source}
   */
  public record Refused(String name, int size, Reason reason, String setting, long limit) {}

  private Messages() {}

  public static String refusal(Pool<?> pool, Refused refused, String holders) {
    String request =
        quote(refused.name()) + (refused.size() > 0 ? " (" + refused.size() + " bytes)" : "");
    return pool(pool.name())
        + " "
        + cause(refused)
        + ", so "
        + request
        + " got nothing.\nHeld by: "
        + holders
        + ".\n"
        + advice(refused);
  }

  /** For example {@code "retry" 1000 (oldest 93 s), "rx" 4 (0 s)}. */
  public static String largestHolders(List<Holder> holders, int most) {
    StringJoiner text = new StringJoiner(", ").setEmptyValue("no one");
    String oldest = "oldest ";
    for (Holder holder : holders.subList(0, Math.min(most, holders.size()))) {
      text.add(
          quote(holder.name())
              + " "
              + holder.count()
              + " ("
              + oldest
              + Text.age(holder.age())
              + ")");
      oldest = "";
    }
    return holders.size() > most ? text + " and " + (holders.size() - most) + " more" : text + "";
  }

  public static String closed(String pool, String name) {
    return pool(pool) + " is closed, so " + quote(name) + " got nothing.";
  }

  public static String noMemoryToFill(String pool, String amount) {
    return "Pool "
        + Text.quote(pool)
        + " could not be built: the JVM had no memory for "
        + amount
        + ".";
  }

  public static String cannotFill(String pool) {
    return pool(pool) + " cannot have its initial size and its alignment within its maxBytes.";
  }

  public static String badSize(String pool, String name, int size, int largest) {
    return pool(pool)
        + " has blocks of 0 to "
        + largest
        + " bytes, but "
        + quote(name)
        + " asked for "
        + size
        + ".";
  }

  public static String doubleFree(String pool, String name, long id) {
    return resource(pool, name, id) + " was freed a second time. Only its last holder may free it.";
  }

  public static String useAfterFree(String pool, String name, long id) {
    return resource(pool, name, id) + " was used after it was freed. Allocate a new one.";
  }

  public static String wrongPool(String pool, String name, String origin) {
    return pool(pool)
        + " was given "
        + quote(name)
        + ", which came from pool "
        + quote(origin)
        + ". Give it to that pool.";
  }

  public static String damage(
      String pool, MisuseException.Kind kind, String owner, int size, int offset) {
    return pool(pool)
        + ": the block of "
        + size
        + " bytes that "
        + quote(owner)
        + (kind == MisuseException.Kind.OVERRUN
            ? " holds was written past its end"
            : " held last was written after it was freed")
        + ", at offset "
        + offset
        + ". It will not be handed out again.";
  }

  public static String leak(String pool, List<Holder> holders) {
    return pool(pool)
        + " was closed with "
        + holders.stream().mapToLong(Holder::count).sum()
        + " still live.\nHeld by: "
        + largestHolders(holders, HOLDERS_IN_A_LEAK)
        + ".\nThey stay usable until they are freed.";
  }

  public static String dropped(String pool, String name, long id, List<StackTraceElement> stack) {
    return resource(pool, name, id)
        + " is a LEAK: its handle was dropped without close()."
        + (stack.isEmpty() ? "" : " It was allocated at " + Text.escape(stack.get(0).toString()));
  }

  public static String moreDropped(String pool, int count) {
    return pool(pool) + ": " + count + " more handles were dropped without close().";
  }

  public static String settingChanged(String pool, String setting, Object from, Object to) {
    return pool(pool) + ": " + setting + " changed from " + from + " to " + to + ".";
  }

  private static String cause(Refused refused) {
    return switch (refused.reason()) {
      case LIMIT ->
          refused.setting().equals("source")
              ? "draws from a pool that is at its limit"
              : "is at its " + refused.setting() + " of " + refused.limit();
      case FULL -> "is full and cannot grow";
      case FRAGMENTED -> "has the bytes, but not in one piece, and cannot grow";
      case OUT_OF_MEMORY -> "was refused memory by the JVM";
    };
  }

  private static String advice(Refused refused) {
    return switch (refused.reason()) {
      case LIMIT ->
          switch (refused.setting()) {
            case "max" -> "Free some, or raise the limit with setMax.";
            case "maxBytes" -> "Free some, or raise the limit with setMaxBytes.";
            default -> "Free some, or raise the limit of that pool.";
          };
      case FULL, FRAGMENTED -> "Free some, or give the pool more memory.";
      case OUT_OF_MEMORY -> "Free some, trim other pools, or raise -Xmx or MaxDirectMemorySize.";
    };
  }

  private static String resource(String pool, String name, long id) {
    return pool(pool) + ": " + quote(name) + " (id " + id + ")";
  }

  private static String pool(String name) {
    return "Pool " + quote(name);
  }
}
