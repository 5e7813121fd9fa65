package dev.tenon.serialization;

import dev.tenon.kernel.internal.Composed;
import dev.tenon.serialization.internal.Fault;
import dev.tenon.serialization.internal.Header;
import java.util.List;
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
    this(
        type, shared, type.isInterface() || type == Object.class, new Description.Lazy(type, null));
  }

  @Override
  public void write(Writing out, V original) {
    Object value = out.substitute(original, type);
    if (out.collected != null && !collect(original, value, out.collected)) {
      out.sink.writeNull();
      return;
    }
    boolean once = shared || out.wasShared(value);
    int slot = once ? out.find(value) : -1;
    if (slot >= 0) {
      out.writeAgain(slot, value);
    } else {
      writeNew(out, value, slot, once);
    }
  }

  /** Tells whether what the object holds is the document's own. */
  @SuppressWarnings("ReferenceEquality") // An equal object is a substitute all the same.
  private static boolean collect(Object original, Object written, List<Object> into) {
    if (written == original && original instanceof Composed object) {
      into.add(object);
      return !(object instanceof Composed.Reference);
    }
    return written == original;
  }

  private void writeNew(Writing out, Object value, int missing, boolean once) {
    Placeholder placeholder =
        polymorphic && !ClassForms.isObjectOfClass(value) ? Placeholder.behind(value) : null;
    if (placeholder != null) {
      out.writeShared(Placeholder.FORM, placeholder);
      return;
    }
    if (!polymorphic && value.getClass() != type) {
      throw new IllegalArgumentException(
          "expected exactly a %s, found a %s, which would not come back as one: for members of several classes use an interface and components"
              .formatted(type.getName(), value.getClass().getName()));
    }
    Form form = polymorphic ? out.classes().formOf(value) : described.get();
    if (once) {
      out.writeFirst(missing, form, value);
    } else {
      form.write(out, value);
    }
  }

  @Override
  public V read(Reading in) {
    if (in.isDiagnosing()) {
      return diagnose(in);
    }
    V referred = readReference(in);
    return referred != null ? referred : readHere(in);
  }

  /**
   * Reads a reference if one is next. Generated code calls the two halves, so this one is inlined.
   */
  @Nullable V readReference(Reading in) {
    int start = in.source.position();
    int ref = shared ? in.source.readRef() : Header.NONE;
    return ref == Header.NONE ? null : checked(in.graph.follow(this, ref, start), start);
  }

  V readHere(Reading in) {
    int shape = polymorphic ? in.source.peekExact() : -1;
    ClassForm form = shape >= 0 && shape < in.exactForms.length ? in.exactForms[shape] : null;
    if (form == null) {
      return readWithHeader(in, shape);
    }
    int start = in.source.position();
    return checked(form.readExact(in, start), start);
  }

  private V readWithHeader(Reading in, int shape) {
    int start = in.source.position();
    int depth = in.source.depth();
    Header header = in.source.beginObject();
    if (!in.graph.isUntangling()) {
      if (polymorphic) {
        ClassForm form = in.classes().findLone(header, in.source.headerHint());
        if (form != null) {
          Object object = form.create();
          if (shape >= 0 && shape < in.exactForms.length && form.canReadExact(in, header)) {
            in.exactForms[shape] = form;
          }
          return checked(form.fill(in, object, header, start), start);
        }
      } else if (header.isPlain()) {
        return checked(described.get().read(in, start), start);
      }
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
    if (!shared && (header.id() != Header.NONE || header.ref() != Header.NONE)) {
      in.origin.sharesOwned = true;
    }
    Object value =
        header.ref() != Header.NONE
            ? in.graph.follow(this, header.ref(), start)
            : in.graph.define(this, header, start, depth);
    return checked(value, start);
  }

  @SuppressWarnings("unchecked") // Class.cast would check a second time.
  private V checked(Object value, int start) {
    return type.isInstance(value) ? (V) value : standIn(value, start);
  }

  private V standIn(Object value, int start) {
    if (value instanceof Placeholder placeholder && polymorphic) {
      return placeholder.as(type);
    }
    throw Fault.inValue(
        start, "expected a " + type.getSimpleName() + ", found " + ClassForms.describe(value));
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
