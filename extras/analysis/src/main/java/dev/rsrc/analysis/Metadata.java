package dev.rsrc.analysis;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The types of one chunk. A chunk describes them itself, so unknown ones can be read as well. */
final class Metadata {
  /** Real elements and values nest only a few deep; damaged ones may without end. */
  static final int MAX_DEPTH = 32;

  /** How a value is written. */
  enum Form {
    BYTE,
    SHORT,
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    TEXT,
    FIELDS
  }

  private static final Map<String, Form> FORMS =
      Map.of(
          "boolean", Form.BYTE,
          "byte", Form.BYTE,
          "short", Form.SHORT,
          "char", Form.INT,
          "int", Form.INT,
          "long", Form.LONG,
          "float", Form.FLOAT,
          "double", Form.DOUBLE,
          "java.lang.String", Form.TEXT);

  private final Map<Long, ValueType> types = new TreeMap<>();

  private Metadata() {}

  static Metadata read(Bytes in, Chunks.Chunk chunk) throws IOException {
    in.enterEvent(chunk.metadata, chunk.end);
    if (in.readLong() != 0) {
      throw in.damage("no description of the events");
    }
    // Its time, its duration and its id.
    for (int i = 0; i < 3; i++) {
      in.readLong();
    }
    List<String> words = new ArrayList<>();
    for (int left = in.readCount(); left > 0; left--) {
      words.add(String.valueOf(in.readText(in.readByte())));
    }
    Metadata metadata = new Metadata();
    for (Element section : new Element(in, words, 0).children("metadata")) {
      metadata.define(section.children("class"), in);
    }
    return metadata;
  }

  private void define(List<Element> classes, Bytes in) throws IOException {
    for (Element element : classes) {
      types.put(element.number("id"), new ValueType(element.number("id"), element.text("name")));
    }
    for (Element element : classes) {
      for (Element field : element.children("field")) {
        ValueType type = require(field.number("class"), in);
        require(element.number("id"), in).fields.add(new Field(field, type));
      }
    }
  }

  /** By id, ascending. */
  Collection<ValueType> types() {
    return types.values();
  }

  @Nullable ValueType find(long id) {
    return types.get(id);
  }

  ValueType require(long id, Bytes in) throws IOException {
    ValueType type = find(id);
    if (type == null) {
      throw in.damage("the unknown type " + id);
    }
    return type;
  }

  /** That of an event, or of a value in one. */
  static final class ValueType {
    final long id;
    final String name;
    final Form form;
    final List<Field> fields = new ArrayList<>();

    ValueType(long id, String name) {
      this.id = id;
      this.name = name.intern();
      this.form = FORMS.getOrDefault(name, Form.FIELDS);
    }
  }

  /** One field of a type. */
  static final class Field {
    final String name;
    final ValueType type;

    /** Whether only a key is written, and the value stands in the constant pool. */
    final boolean constant;

    final boolean array;

    private Field(Element element, ValueType type) {
      this.name = element.text("name").intern();
      this.type = type;
      this.constant = element.text("constantPool").equals("true");
      this.array = element.text("dimension").equals("1");
    }
  }

  /** A node of the tree in which the types are described. */
  private static final class Element {
    private final String name;
    private final Map<String, String> attributes = new HashMap<>();
    private final List<Element> children = new ArrayList<>();

    Element(Bytes in, List<String> words, int depth) throws IOException {
      if (depth > MAX_DEPTH) {
        throw in.damage("a description that nests too deep");
      }
      name = word(in, words);
      for (int left = in.readCount(); left > 0; left--) {
        attributes.put(word(in, words), word(in, words));
      }
      for (int left = in.readCount(); left > 0; left--) {
        children.add(new Element(in, words, depth + 1));
      }
    }

    private static String word(Bytes in, List<String> words) throws IOException {
      long index = in.readLong();
      if (index < 0 || index >= words.size()) {
        throw in.damage("a description with an unknown word");
      }
      return words.get((int) index);
    }

    List<Element> children(String childName) {
      return children.stream().filter(c -> c.name.equals(childName)).collect(Collectors.toList());
    }

    String text(String attribute) {
      return attributes.getOrDefault(attribute, "");
    }

    long number(String attribute) {
      return Long.parseLong(text(attribute));
    }
  }
}
