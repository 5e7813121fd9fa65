package dev.tenon.serialization.internal;

/** Passes values from a source to a sink without knowing what they mean. */
public final class Copy {
  /** Decides how the objects on the way are written. */
  @FunctionalInterface
  public interface ObjectCopy {
    /** Reads the object that is next in the source, and writes it or what stands for it. */
    void copy(Source in, Sink out);
  }

  private Copy() {}

  /** Copies one value exactly, with the numbers of its objects. */
  public static void verbatim(Source in, Sink out) {
    value(in, out, Copy::verbatimObject);
  }

  private static void verbatimObject(Source in, Sink out) {
    Header header = in.beginObject();
    if (header.ref() != Header.NONE) {
      out.writeRef(header.ref());
      return;
    }
    out.beginObject(header, Shape.OPEN);
    for (String name; (name = in.nextName()) != null; ) {
      out.name(name);
      verbatim(in, out);
    }
    out.endObject();
  }

  /** Copies one value, and leaves each object in it to {@code objects}. */
  public static void value(Source in, Sink out, ObjectCopy objects) {
    switch (in.peek()) {
      case OBJECT -> objects.copy(in, out);
      case ARRAY -> {
        if (!(in instanceof BinarySource binary && binary.copyPacked(out))) {
          out.beginArray();
          for (in.beginArray(); in.nextElement(); ) {
            value(in, out, objects);
          }
          out.endArray();
        }
      }
      default -> in.copyScalar(out);
    }
  }
}
