package dev.rsrc.jmc;

import dev.rsrc.analysis.EventView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmc.common.IMCFrame;
import org.openjdk.jmc.common.IMCMethod;
import org.openjdk.jmc.common.IMCStackTrace;
import org.openjdk.jmc.common.item.IAccessorKey;
import org.openjdk.jmc.common.item.IItem;
import org.openjdk.jmc.common.item.IMemberAccessor;
import org.openjdk.jmc.common.item.IType;
import org.openjdk.jmc.common.unit.IQuantity;
import org.openjdk.jmc.common.unit.UnitLookup;
import org.openjdk.jmc.flightrecorder.JfrAttributes;

/** One of Mission Control's items, as the analysis reads it. */
final class ItemEvent implements EventView {
  private final IItem item;
  private final Fields fields;
  private final Copies copies;
  private final long start;

  ItemEvent(IItem item, Fields fields, Copies copies) {
    this.item = item;
    this.fields = fields;
    this.copies = copies;
    this.start =
        value("startTime") instanceof IQuantity time
            ? time.clampedLongValueIn(UnitLookup.EPOCH_NS)
            : 0;
  }

  private @Nullable Object value(String field) {
    IMemberAccessor<?, IItem> accessor = fields.accessors.get(field);
    return accessor == null ? null : accessor.getMember(item);
  }

  @Override
  public String type() {
    return fields.type;
  }

  @Override
  public int copy() {
    return copies.of(number("poolId"), text("pool"));
  }

  @Override
  public long startNanos() {
    return start;
  }

  @Override
  public long durationNanos() {
    return value("duration") instanceof IQuantity span
        ? span.clampedLongValueIn(UnitLookup.NANOSECOND)
        : 0;
  }

  @Override
  public long number(String field) {
    Object value = value(field);
    if (value instanceof IQuantity quantity) {
      return quantity.getType().equals(UnitLookup.TIMESPAN)
          ? quantity.clampedLongValueIn(UnitLookup.MILLISECOND)
          : quantity.longValue();
    }
    return value instanceof Number number ? number.longValue() : 0;
  }

  @Override
  public String text(String field) {
    return value(field) instanceof String text ? text : "";
  }

  @Override
  public List<String> stack() {
    return value("stackTrace") instanceof IMCStackTrace trace
        ? fields.stacks.computeIfAbsent(trace, ItemEvent::print)
        : List.of();
  }

  private static List<String> print(IMCStackTrace trace) {
    List<String> frames = new ArrayList<>();
    for (IMCFrame frame : trace.getFrames()) {
      IMCMethod method = frame.getMethod();
      Integer line = frame.getFrameLineNumber();
      if (method != null && method.getType() != null && !method.isHidden()) {
        frames.add(
            (method.getType().getFullName() + "." + method.getMethodName())
                + (line != null && line > 0 ? ":" + line : ""));
      }
    }
    return List.copyOf(frames);
  }

  /** What the items of one type share. */
  static final class Fields {
    private final String type;
    private final Map<String, IMemberAccessor<?, IItem>> accessors = new HashMap<>();
    private final IdentityHashMap<IMCStackTrace, List<String>> stacks = new IdentityHashMap<>();

    Fields(IType<IItem> type) {
      this.type = type.getIdentifier();
      for (IAccessorKey<?> key : type.getAccessorKeys().keySet()) {
        accessors.put(key.getIdentifier(), type.getAccessor(key));
      }
      // It makes up the attributes of time that the recording leaves out.
      accessors.put("startTime", JfrAttributes.START_TIME.getAccessor(type));
      accessors.put("duration", JfrAttributes.DURATION.getAccessor(type));
    }
  }
}
