package dev.tenon.serialization;

import dev.tenon.serialization.internal.Fault;
import dev.tenon.serialization.internal.Header;
import dev.tenon.serialization.internal.Source;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Objects of one described type or, if {@code type} is an interface, of any class that has it.
 *
 * @param shared whether identity counts, so that an object reached twice is written once
 */
record ObjectCodec<V>(
    Class<V> type, boolean shared, boolean polymorphic, Description.Lazy described)
    implements Codec<V> {

  ObjectCodec(Class<V> type, boolean shared) {
    this(type, shared, type.isInterface() || type == Object.class, new Description.Lazy(type));
  }

  @Override
  public void write(Writing out, V original) {
    Object value = out.substitute(original, type);
    Form form;
    if (polymorphic) {
      Placeholder placeholder = Placeholder.behind(value);
      value = placeholder != null ? placeholder : value;
      form = placeholder != null ? Placeholder.FORM : out.classes().formOf(value);
    } else if (value.getClass() == type) {
      form = described.get();
    } else {
      throw new IllegalArgumentException(
          "expected exactly a %s, found a %s, which would not come back as one: for members of several classes use an interface and components"
              .formatted(type.getName(), value.getClass().getName()));
    }
    if (shared) {
      out.writeShared(form, value);
    } else {
      form.write(out, value);
    }
  }

  @Override
  public V read(Reading in) {
    if (in.isDiagnosing()) {
      return diagnose(in);
    }
    Source source = in.source;
    int start = source.position();
    int ref = shared ? source.readRef() : Header.NONE;
    if (ref != Header.NONE) {
      return checked(in.graph.follow(this, ref, start), start);
    }
    int depth = source.depth();
    Header header = source.beginObject();
    if (header.isPlain() && !polymorphic && !in.graph.isUntangling()) {
      return type.cast(described.get().read(in, start));
    }
    return readAny(in, header, start, depth);
  }

  private V diagnose(Reading in) {
    int start = in.source.position();
    int depth = in.source.depth();
    try {
      return readAny(in, in.source.beginObject(), start, depth);
    } catch (RuntimeException e) {
      in.recover(e, start, depth);
      throw new Reading.Reported();
    }
  }

  private V readAny(Reading in, Header header, int start, int depth) {
    Object value =
        header.ref() != Header.NONE
            ? in.graph.follow(this, header.ref(), start)
            : in.graph.define(this, header, start, depth);
    return checked(value, start);
  }

  private V checked(Object value, int start) {
    if (value instanceof Placeholder placeholder && polymorphic) {
      return placeholder.as(type);
    }
    if (!type.isInstance(value)) {
      throw Fault.inValue(
          start, "expected a " + type.getSimpleName() + ", found " + ClassForms.describe(value));
    }
    return type.cast(value);
  }

  /** Returns the form of an object with this header, or null if its class is not installed. */
  @Nullable Form formOf(Reading in, Header header, int start) {
    if (header.typeId() != null || (header.classId() != null && !polymorphic)) {
      throw Fault.inValue(
          start,
          "expected a %s, which has no %s: remove that key"
              .formatted(
                  type.getSimpleName(), header.typeId() != null ? "\"@type\"" : "\"@class\""));
    }
    if (!polymorphic) {
      return described.get();
    }
    if (header.classId() == null) {
      in.source.distrustHeaders();
      throw Fault.inValue(
          start, "\"@class\" is missing: it says which " + type.getSimpleName() + " this is");
    }
    return in.classes().find(header.classId());
  }

  @Override
  public Map<String, Object> schema(Schemas schemas) {
    return polymorphic ? schemas.ofInterface(type) : schemas.ofDescribed(described.get());
  }
}
