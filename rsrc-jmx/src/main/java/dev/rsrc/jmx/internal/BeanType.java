package dev.rsrc.jmx.internal;

import static java.util.stream.Collectors.toUnmodifiableMap;

import java.util.List;
import java.util.Map;
import javax.management.Descriptor;
import javax.management.ImmutableDescriptor;
import javax.management.JMX;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanOperationInfo;
import javax.management.MBeanParameterInfo;
import javax.management.openmbean.OpenType;
import javax.management.openmbean.SimpleType;
import org.jspecify.annotations.Nullable;

/** The attributes and operations of one kind of bean, and their description for clients. */
final class BeanType<T> {
  // As an MXBean declares them, so that consoles show "long" and not "java.lang.Long".
  private static final Map<OpenType<?>, String> PRIMITIVES =
      Map.of(SimpleType.LONG, "long", SimpleType.INTEGER, "int", SimpleType.VOID, "void");

  private final Map<String, Field<T>> attributes;
  private final Map<String, Operation<T>> operations;
  private final MBeanInfo info;

  BeanType(String description, List<Field<T>> attributes, List<Operation<T>> operations) {
    this.attributes = attributes.stream().collect(toUnmodifiableMap(Field::attributeName, a -> a));
    this.operations = operations.stream().collect(toUnmodifiableMap(Operation::name, o -> o));
    this.info =
        new MBeanInfo(
            OpenBean.class.getName(),
            description,
            attributes.stream().map(BeanType::describe).toArray(MBeanAttributeInfo[]::new),
            null,
            operations.stream().map(BeanType::describe).toArray(MBeanOperationInfo[]::new),
            Announcer.describe(),
            new ImmutableDescriptor(Map.of(JMX.IMMUTABLE_INFO_FIELD, "true")));
  }

  MBeanInfo info() {
    return info;
  }

  @Nullable Field<T> attribute(String name) {
    return attributes.get(name);
  }

  @Nullable Operation<T> operation(String name) {
    return operations.get(name);
  }

  private static MBeanAttributeInfo describe(Field<?> field) {
    return new MBeanAttributeInfo(
        field.attributeName(),
        className(field.type()),
        field.description(),
        /* isReadable= */ true,
        /* isWritable= */ false,
        /* isIs= */ false,
        descriptor(field.type()));
  }

  private static MBeanOperationInfo describe(Operation<?> operation) {
    return new MBeanOperationInfo(
        operation.name(),
        operation.description(),
        operation.parameters().stream().map(BeanType::describe).toArray(MBeanParameterInfo[]::new),
        className(operation.result()),
        operation.impact(),
        descriptor(operation.result()));
  }

  private static MBeanParameterInfo describe(Operation.Parameter parameter) {
    OpenType<?> type = parameter.type();
    return new MBeanParameterInfo(
        parameter.name(), className(type), parameter.description(), descriptor(type));
  }

  private static String className(OpenType<?> type) {
    return PRIMITIVES.getOrDefault(type, type.getClassName());
  }

  private static Descriptor descriptor(OpenType<?> type) {
    return new ImmutableDescriptor(Map.of(JMX.OPEN_TYPE_FIELD, type));
  }
}
