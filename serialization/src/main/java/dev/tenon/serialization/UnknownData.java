package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Id;
import dev.tenon.serialization.internal.Copy;
import dev.tenon.serialization.internal.Header;
import dev.tenon.serialization.internal.Name;
import dev.tenon.serialization.internal.Shape;
import dev.tenon.serialization.internal.Source;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Writes data that was not understood, straight from the bytes that it came in. Numbered objects in
 * it join the graph of the write: one that the program also holds is written as it is now.
 */
final class UnknownData {
  private record Key(Origin origin, int id) {}

  private final Writing out;
  private final IdentityHashMap<Origin, Source> cursors = new IdentityHashMap<>();
  private final Map<Key, Placeholder> neverRead = new HashMap<>();
  private final IdentityHashMap<Object, Key> keys = new IdentityHashMap<>();

  UnknownData(Writing out) {
    this.out = out;
  }

  void writeValue(Origin origin, int position) {
    at(origin, position, in -> copy(origin, in));
  }

  /** Writes the object at {@code position} itself, even if it has a number. */
  void writeObject(Origin origin, int position) {
    at(origin, position, in -> members(origin, in, in.beginObject()));
  }

  /** Keeps the objects that a person has listed under {@code @shared} without using them. */
  void keepUnreferenced(Origin origin) {
    for (int position : requireNonNull(origin.index).unreferenced()) {
      at(
          origin,
          position,
          in -> {
            int id = in.beginObject().id();
            Placeholder object =
                id == Header.NONE ? opaque(origin, position) : neverRead(origin, id);
            out.keepUnreferenced(Placeholder.FORM, object);
          });
    }
  }

  /** Returns the number that an object within unknown data had in {@code origin}. */
  int idIn(Origin origin, Object value) {
    Key key = keys.get(value);
    return key != null && key.origin == origin ? key.id : Header.NONE;
  }

  private void at(Origin origin, int position, Consumer<Source> action) {
    Source in = cursors.computeIfAbsent(origin, Origin::newCursor);
    int depth = in.depth();
    long back = in.jump(position);
    out.hideCycles(1);
    action.accept(in);
    out.hideCycles(-1);
    in.comeBack(back, depth);
  }

  private void copy(Origin origin, Source source) {
    Copy.value(source, out.sink, (in, sink) -> object(origin, in));
  }

  private void object(Origin origin, Source in) {
    int start = in.position();
    int depth = in.depth();
    Header header = in.beginObject();
    int id = header.ref() != Header.NONE ? header.ref() : header.id();
    if (id == Header.NONE) {
      members(origin, in, header);
      return;
    }
    in.seek(start, depth);
    in.skip();
    Graph.Slot slot = origin.slots.get(id);
    if (slot == null) {
      out.writeShared(Placeholder.FORM, neverRead(origin, id));
      return;
    }
    out.include(origin);
    Object object = requireNonNull(slot.object);
    Object substitute =
        slot.form == Placeholder.FORM ? object : out.substitute(object, Object.class);
    if (substitute == object) {
      out.writeShared(slot.form, object);
    } else {
      ValueType.ofObject(substitute).write(out, object);
    }
  }

  private Placeholder neverRead(Origin origin, int id) {
    return neverRead.computeIfAbsent(
        new Key(origin, id),
        key -> {
          Placeholder object = opaque(origin, requireNonNull(origin.index).positionOf(id));
          keys.put(object, key);
          return object;
        });
  }

  private static Placeholder opaque(Origin origin, int position) {
    return new Placeholder(Id.of(""), origin, position);
  }

  private void members(Origin origin, Source in, Header header) {
    out.beginObject(header.withoutId(), Shape.OPEN);
    for (String name; (name = in.nextName()) != null; ) {
      if (name.equals(Name.SHARED.text())) {
        in.skip(); // Its objects are written where they are mentioned.
      } else {
        out.sink.name(name);
        copy(origin, in);
      }
    }
    out.endObject();
  }
}
